// expect: undefined data-race
#include <pthread.h>
static pthread_barrier_t barrier;
static int cell;
static void *work(void *unused) {
  pthread_barrier_wait(&barrier);
  cell++; // <- here
  return pthread_barrier_wait(&barrier), NULL;
}
int main(void) {
  pthread_t other;
  pthread_barrier_init(&barrier, NULL, 2);
  pthread_create(&other, NULL, work, NULL);
  work(NULL);
  pthread_join(other, NULL);
}
