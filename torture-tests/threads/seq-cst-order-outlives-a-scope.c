// expect: exit 0
// The same order leads through an automatic object whose block is left before the last load.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static atomic_int y, done;
static void *other(void *x) {
  y = 1;
  int saw_x = *(atomic_int *)x;
  atomic_store_explicit(&done, 1, memory_order_release);
  return saw_x ? &y : 0;
}
int main(void) {
  pthread_t t;
  {
    atomic_int x = 0;
    pthread_create(&t, 0, other, &x);
    x = 1;
    while (!atomic_load_explicit(&done, memory_order_acquire)) {}
  }
  int saw_y = y;
  pthread_join(t, 0);
  return !saw_y;
}
