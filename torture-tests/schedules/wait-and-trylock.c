// expect: exit 0
// expect: exit 1
#include <pthread.h>
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
void *work(void *arg) {
  pthread_mutex_lock(&m);
  for (;;) pthread_cond_wait(&c, &m);
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, work, NULL);
  return pthread_mutex_trylock(&m) != 0;
}
