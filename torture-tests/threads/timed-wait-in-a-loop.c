// expect: exit 0
// expect: exit 1
// expect: exit 2
// expect: exit 3
// The time may run out although the condition has come true, and so may that of a signalled wait.
#include <errno.h>
#include <pthread.h>
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int ready;
static void *announce(void *unused) {
  pthread_mutex_lock(&lock);
  ready = 1;
  pthread_cond_signal(&changed);
  return pthread_mutex_unlock(&lock), NULL;
}
int main(void) {
  pthread_t other;
  pthread_create(&other, NULL, announce, NULL);
  int result = 0, tries = 0;
  pthread_mutex_lock(&lock);
  while (!ready && result == 0 && tries++ < 2) result = pthread_cond_timedwait(&changed, &lock, &(struct timespec){0});
  int status = 2 * (result == ETIMEDOUT) + ready;
  pthread_mutex_unlock(&lock);
  pthread_join(other, NULL);
  return status;
}
