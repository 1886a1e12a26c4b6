// expect: exit 0
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <pthread.h>
static pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP, checked;
static void *stranger(void *unused) {
  assert(pthread_mutex_unlock(&recursive) == EPERM && pthread_mutex_unlock(&checked) == EPERM);
  assert(pthread_mutex_trylock(&recursive) == EBUSY);
  assert(pthread_mutex_timedlock(&checked, &(struct timespec){0, 0}) == ETIMEDOUT);
  assert(pthread_mutex_timedlock(&checked, &(struct timespec){0, -1}) == EINVAL);
  return NULL;
}
int main(void) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_ERRORCHECK);
  pthread_mutex_init(&checked, &attributes);
  assert(pthread_mutex_lock(&checked) == 0 && pthread_mutex_lock(&checked) == EDEADLK);
  assert(pthread_mutex_trylock(&checked) == EBUSY);
  assert(pthread_mutex_lock(&recursive) == 0 && pthread_mutex_trylock(&recursive) == 0);
  assert(pthread_mutex_unlock(&recursive) == 0);
  pthread_t other;
  pthread_create(&other, NULL, stranger, NULL);
  pthread_join(other, NULL);
  assert(pthread_mutex_unlock(&recursive) == 0 && pthread_mutex_unlock(&recursive) == EPERM);
  return pthread_mutex_unlock(&checked) || pthread_mutex_destroy(&checked);
}
