/** Programs that run long enough to be leapt over, each with expressions that are worth watching or testing in it. */
import type { RunOptions } from "../../interpreter/index.js";

export interface Debuggee {
  readonly source: string;
  readonly options?: Partial<RunOptions>;
  readonly expressions: readonly string[];
}

const CALLS = `#include <stdio.h>
#include <cexplore.h>
struct pair { int a, b, c; };
int total, table[8] = {1, 2, 3, 4, 5, 6, 7, 8}, *cursor = table;
int spin(int rounds) {
  int sum = 0;
  while (rounds--) sum += table[rounds & 7];
  return sum & 7;
}
int down(int n) {
  int here = n * 3;
  if (n == 2) cexplore_break();
  return n ? table[n] + *cursor + (here, down(n - 1)) + here : spin(60);
}
int main(void) {
  int late = 0;
  for (int i = 0; i < 4; i++) {
    struct pair p = {i + table[i], spin(40), i && late + 5 && down(i)};
    total += (i > 1 ? table[i] : late) + spin(25) * p.b;
    late = ({ int t = spin(30); t + 1; }) + i;
    if (i == 2) table[5] = 9, table[5] = 6, cursor++;
    printf("%d ", total); late += spin(20); late -= 1;
  }
  return table[spin(50) + 8];
}`;

const HEAP = `#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <cexplore.h>
struct node { struct node *next; int key; char name[4]; } *head;
int keys[24], count; char text[8] = "a", *shown = text; jmp_buf out;
int compare(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
void waste(void) { for (count = 0; count < 50; count++); }
void push(int key) {
  struct node *n = calloc(1, sizeof *n);
  *n = (struct node){head, key, "n"};
  head = n;
  waste();
  if (key == 3) longjmp(out, 1);
}
void last(void) { waste(); free(head); waste(); text[0] = head->name[0]; }
int main(void) {
  volatile int round = 0;
  atexit(last);
  for (int i = 0; i < 24; i++) keys[i] = i * 7 % 24;
  if (setjmp(out)) strcpy(text, "jump");
  while (round < 5) push(++round);
  qsort(keys, 24, sizeof *keys, compare);
  int choice = cexplore_choose(0, 2);
  waste();
  { struct node *old = head; head = old->next; free(old); }
  memset(keys, choice, sizeof keys);
  waste();
}`;

const THREADS = `#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
int shared, own[2]; atomic_int flag;
int work(int who, int rounds) {
  for (int i = 0; i < rounds; i++) own[who] += i;
  return rounds;
}
void *worker(void *argument) {
  int who = argument != 0;
  for (int round = 0; round < 4; round++) {
    int done = who + work(who, 30) + atomic_load_explicit(&flag, memory_order_relaxed);
    pthread_mutex_lock(&lock);
    shared += printf("%d", who) + done;
    pthread_mutex_unlock(&lock);
    atomic_store_explicit(&flag, round, memory_order_relaxed);
  }
  return 0;
}
int main(void) {
  pthread_t one, other;
  pthread_create(&one, 0, worker, 0);
  pthread_create(&other, 0, worker, &one);
  pthread_join(one, 0);
  work(0, 40);
  pthread_join(other, 0);
  return 1 / (shared - shared);
}`;

const PROCESSES = `#include <sys/wait.h>
#include <unistd.h>
int sum;
void work(int rounds) { while (rounds--) sum += rounds; }
void spawn(int rounds) {
  work(20);
  if (fork() == 0) work(rounds), _exit(0);
  wait(0);
}
int main(void) {
  for (int round = 1; round < 5; round++) round + 1 ? spawn(9 * round - 9) : work(0);
}`;

export const STORED: readonly Debuggee[] = [
  { source: CALLS, expressions: ["total", "table[5]", "*cursor", "late", "here", "p", "sum > 90", "n", "i"] },
  { source: HEAP, expressions: ["head", "head->key", "*head", "keys[3]", "shown", "round", "choice", "key", "n"] },
  { source: THREADS, expressions: ["shared", "flag", "lock", "own[1] > 900", "done", "round", "who"] },
  { source: PROCESSES, expressions: ["sum"] },
];
