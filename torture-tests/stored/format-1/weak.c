#include <stdatomic.h>
#include <stdio.h>
#include <threads.h>
static atomic_int x, y;
static int r0, r1;
static int thread0(void *unused) {
  atomic_store_explicit(&x, 1, memory_order_relaxed);
  r0 = atomic_load_explicit(&y, memory_order_relaxed);
  return 0;
}
static int thread1(void *unused) {
  atomic_store_explicit(&y, 1, memory_order_relaxed);
  r1 = atomic_load_explicit(&x, memory_order_relaxed);
  return 0;
}
int main(void) {
  thrd_t threads[2];
  thrd_create(&threads[0], thread0, NULL);
  thrd_create(&threads[1], thread1, NULL);
  for (int i = 0; i < 2; i++) thrd_join(threads[i], NULL);
  printf("%d %d %d %d", r0, r1, x, y);
}
