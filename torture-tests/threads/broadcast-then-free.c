// expect: exit 0
// Those who were woken no longer use the condition variable, although they have yet to return.
#include <pthread.h>
#include <stdlib.h>
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t *gate;
static void *pass(void *unused) {
  pthread_mutex_lock(&lock);
  while (gate) pthread_cond_wait(gate, &lock);
  return pthread_mutex_unlock(&lock), NULL;
}
int main(void) {
  pthread_cond_t *own = gate = malloc(sizeof *gate);
  pthread_cond_init(gate, NULL);
  pthread_t threads[2];
  for (int i = 0; i < 2; i++) pthread_create(&threads[i], NULL, pass, NULL);
  pthread_mutex_lock(&lock);
  gate = NULL;
  pthread_mutex_unlock(&lock);
  pthread_cond_broadcast(own);
  pthread_cond_destroy(own);
  free(own);
  for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
}
