// expect: undefined data-race
// The reader's access comes first, and the write that races with it later.
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
#include <stdlib.h>
static _Atomic(int *) box;
static atomic_int looked;
static int work(void *unused) {
  int *node;
  while (!(node = atomic_load_explicit(&box, memory_order_acquire))) {}
  int seen = *node;
  atomic_store_explicit(&looked, 1, memory_order_relaxed);
  return seen;
}
int main(void) {
  thrd_t t;
  thrd_create(&t, work, 0);
  int *node = malloc(sizeof *node);
  *node = 1;
  atomic_store_explicit(&box, node, memory_order_release);
  while (!atomic_load_explicit(&looked, memory_order_relaxed)) {}
  *node = 2; // <- here
  thrd_join(t, 0);
}
