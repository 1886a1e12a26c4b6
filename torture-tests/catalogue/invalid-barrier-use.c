// expect: undefined invalid-barrier-use
#include <pthread.h>
int main(void) {
  pthread_barrier_t phase;
  pthread_barrier_init(&phase, NULL, 1);
  for (int round = 0; round < 2; round++) {
    pthread_barrier_wait(&phase); // <- here
    pthread_barrier_destroy(&phase);
  }
}
