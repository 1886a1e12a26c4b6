/** Short examples, one for each idea. */
import type { Program } from "./program.js";

export interface Example extends Partial<Program> {
  readonly title: string;
  readonly source: string;
}

const c = (text: TemplateStringsArray): string => text.raw[0].slice(1);

const ORDER: readonly Example[] = [
  {
    title: "Which call runs first?",
    source: c`
// C lets either operand of + go first.
// One of the two orders reads freed memory.
#include <stdlib.h>

struct node { int value; struct node *next; };
struct node *list;

int peek(struct node *n) { return n->value; }
int pop(void) {
  struct node *old = list;
  list = old->next;
  free(old);
  return 0;
}
int main(void) {
  struct node last = {2, NULL};
  struct node *top = list = malloc(sizeof *top);
  *top = (struct node){1, &last};
  return peek(top) + pop();
}
`,
  },
  {
    title: "The order of arguments",
    source: c`
// Arguments may be evaluated in any order.
#include <stdio.h>

int say(char letter) { return putchar(letter); }
void take(int a, int b, int c) {}

int main(void) {
  take(say('a'), say('b'), say('c'));
}
`,
  },
  {
    title: "Unsequenced side effects",
    source: c`
// Nothing orders i++ with the other use of i.
// Step by rule, and watch the read and written sets.
int main(void) {
  int a[3] = {0}, i = 1;
  a[i] = i++;
  return a[1];
}
`,
  },
];

const MEMORY: readonly Example[] = [
  {
    title: "Use after free",
    source: c`
// The loop frees a node, then asks it for the next.
#include <stdlib.h>

struct node { int value; struct node *next; };

int main(void) {
  struct node *list = NULL;
  for (int i = 1; i <= 3; i++) {
    struct node *n = malloc(sizeof *n);
    n->value = i;
    n->next = list;
    list = n;
  }
  for (struct node *n = list; n; n = n->next)
    free(n);
}
`,
  },
  {
    title: "A search tree",
    source: c`
// The children must be freed before their parent.
#include <stdlib.h>

struct tree { int key; struct tree *left, *right; };

struct tree *insert(struct tree *t, int key) {
  if (!t) {
    t = malloc(sizeof *t);
    *t = (struct tree){key, NULL, NULL};
  } else if (key < t->key)
    t->left = insert(t->left, key);
  else
    t->right = insert(t->right, key);
  return t;
}
void destroy(struct tree *t) {
  if (!t) return;
  destroy(t->left);
  free(t);
  destroy(t->right);
}
int main(void) {
  int keys[] = {4, 2, 6, 1, 3, 5, 7};
  struct tree *root = NULL;
  for (int i = 0; i < 7; i++)
    root = insert(root, keys[i]);
  destroy(root);
}
`,
  },
  {
    title: "A pointer that outlives its variable",
    source: c`
// A variable dies at the end of its block.
int main(void) {
  int *p;
  {
    int inner = 42;
    p = &inner;
  }
  return *p;
}
`,
  },
  {
    title: "One past the end",
    source: c`
// A pointer may go one past an array,
// but it may not be followed there.
int main(void) {
  int a[4] = {3, 1, 4, 1}, sum = 0;
  for (int *p = a; p <= a + 4; p++)
    sum += *p;
  return sum;
}
`,
  },
  {
    title: "An indeterminate value",
    source: c`
// Memory from malloc starts with no value.
#include <stdlib.h>

int main(void) {
  int *squares = malloc(4 * sizeof *squares);
  for (int i = 1; i < 4; i++)
    squares[i] = i * i;
  return squares[0] + squares[3];
}
`,
  },
  {
    title: "Strict aliasing",
    source: c`
// A float may not be read as an int. Use memcpy.
int main(void) {
  float f = 1.0f;
  int *bits = (int *)&f;
  return *bits != 0;
}
`,
  },
  {
    title: "When malloc fails",
    mallocMayFail: true,
    source: c`
// "malloc may fail" is ticked under Input,
// so both of its results are tried.
#include <stdlib.h>

int main(void) {
  int *p = malloc(sizeof *p);
  *p = 7;
  free(p);
}
`,
  },
];

const NUMBERS: readonly Example[] = [
  {
    title: "Overflow depends on the target",
    target: "avr",
    source: c`
// An int has 16 bits on avr. Try another target.
#include <stdio.h>

int main(void) {
  int hours = 24;
  long seconds = hours * 60 * 60;
  printf("%ld\n", seconds);
}
`,
  },
  {
    title: "Try every input",
    source: c`
// cexplore_choose returns every value in its range.
#include <cexplore.h>

int main(void) {
  int n = cexplore_choose(0, 3);
  return 6 / (n - 2) + 6;
}
`,
  },
];

const THREADS: readonly Example[] = [
  {
    title: "A data race",
    source: c`
// Nothing orders the two threads' accesses to count.
#include <threads.h>

int count;

int work(void *unused) {
  count++;
  return 0;
}
int main(void) {
  thrd_t t;
  thrd_create(&t, work, NULL);
  count++;
  thrd_join(t, NULL);
  return count;
}
`,
  },
  {
    title: "A mutex orders threads",
    source: c`
// No race is left, but either thread may come first.
#include <threads.h>

mtx_t lock;
int x = 1;

int twice(void *unused) {
  mtx_lock(&lock);
  x *= 2;
  return mtx_unlock(&lock);
}
int main(void) {
  thrd_t t;
  mtx_init(&lock, mtx_plain);
  thrd_create(&t, twice, NULL);
  mtx_lock(&lock);
  x += 3;
  mtx_unlock(&lock);
  thrd_join(t, NULL);
  return x;
}
`,
  },
  {
    title: "A deadlock",
    source: c`
// The threads take the two locks in opposite orders.
#include <threads.h>

mtx_t a, b;

void both(mtx_t *one, mtx_t *other) {
  mtx_lock(one);
  mtx_lock(other);
  mtx_unlock(other);
  mtx_unlock(one);
}
int work(void *unused) { both(&b, &a); return 0; }

int main(void) {
  thrd_t t;
  mtx_init(&a, mtx_plain);
  mtx_init(&b, mtx_plain);
  thrd_create(&t, work, NULL);
  both(&a, &b);
  thrd_join(t, NULL);
}
`,
  },
  {
    title: "Weak memory",
    source: c`
// Both loads may miss the stores. Try the sc model.
#include <stdatomic.h>
#include <stdio.h>
#include <threads.h>
#define RELAXED memory_order_relaxed

atomic_int x, y;

int other(void *unused) {
  atomic_store_explicit(&y, 1, RELAXED);
  return atomic_load_explicit(&x, RELAXED);
}
int main(void) {
  thrd_t t;
  thrd_create(&t, other, NULL);
  atomic_store_explicit(&x, 1, RELAXED);
  int saw_x, saw_y = atomic_load_explicit(&y, RELAXED);
  thrd_join(t, &saw_x);
  printf("x=%d y=%d", saw_x, saw_y);
}
`,
  },
];

export const GALLERY: Readonly<Record<string, readonly Example[]>> = {
  "Order of evaluation": ORDER,
  Memory: MEMORY,
  Numbers: NUMBERS,
  Threads: THREADS,
};
