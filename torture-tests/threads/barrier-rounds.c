// expect: exit 12
// The serial thread of the last round destroys and frees the barrier, while the others may still be leaving it.
#include <pthread.h>
#include <stdlib.h>
static pthread_barrier_t *barrier;
static int cells[3], sums[3];
static void *work(void *cell) {
  int self = (int *)cell - cells;
  cells[self] = self + 1;
  pthread_barrier_wait(barrier);
  sums[self] = 2 * cells[(self + 1) % 3];
  if (pthread_barrier_wait(barrier) == PTHREAD_BARRIER_SERIAL_THREAD) pthread_barrier_destroy(barrier), free(barrier);
  cells[self] = 0;
  return NULL;
}
int main(void) {
  pthread_t threads[2];
  pthread_barrier_init(barrier = malloc(sizeof *barrier), NULL, 3);
  for (int i = 0; i < 2; i++) pthread_create(&threads[i], NULL, work, &cells[i]);
  work(&cells[2]);
  int total = sums[0] + sums[1] + sums[2];
  for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
  return total;
}
