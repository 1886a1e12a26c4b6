// flags: --model pso --allow data-race
// expect: exit 0
// reference: too large, a store buffer can grow without end
#include <pthread.h>
int beat, stop;
void *work(void *arg) {
  if (*(int *)arg) while (!stop) beat = 1;
  else {
    while (!beat) {}
    stop = 1;
  }
  return NULL;
}
int main(void) {
  pthread_t threads[2];
  int ids[2];
  for (int i = 0; i < 2; i++) {
    ids[i] = i;
    pthread_create(&threads[i], NULL, work, &ids[i]);
  }
  for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
}
