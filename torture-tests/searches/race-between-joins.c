// expect: undefined data-race
// The first join orders the store only if that thread drew the first ticket.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
static atomic_int next;
static int data;
static void *work(void *arg) { if (next++ == 1) data = 1; return arg; }
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, work, 0);
  pthread_create(&b, 0, work, 0);
  pthread_join(b, 0);
  int seen = data;
  pthread_join(a, 0);
  return seen;
}
