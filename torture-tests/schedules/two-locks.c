// expect: undefined data-race
// The two locks are declared at one place, and are still two.
#include <pthread.h>
pthread_mutex_t locks[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
int counter;
void add(int lock) {
  pthread_mutex_lock(&locks[lock]);
  counter++;
  pthread_mutex_unlock(&locks[lock]);
}
void *work(void *arg) {
  add(0);
  if (*(int *)arg) add(1);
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
