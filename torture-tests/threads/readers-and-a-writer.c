// expect: exit 0 stdout "0 0"
// expect: exit 0 stdout "0 2"
// expect: exit 0 stdout "2 0"
// expect: exit 0 stdout "2 2"
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
static pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
static int even, seen[2];
static void *look(void *to) {
  pthread_rwlock_rdlock(&lock);
  assert(pthread_rwlock_tryrdlock(&lock) == 0 && pthread_rwlock_trywrlock(&lock) == EBUSY);
  pthread_rwlock_unlock(&lock);
  *(int *)to = even;
  return pthread_rwlock_unlock(&lock), NULL;
}
int main(void) {
  pthread_t readers[2];
  for (int i = 0; i < 2; i++) pthread_create(&readers[i], NULL, look, &seen[i]);
  pthread_rwlock_wrlock(&lock);
  assert(pthread_rwlock_rdlock(&lock) == EDEADLK);
  even++, even++;
  pthread_rwlock_unlock(&lock);
  for (int i = 0; i < 2; i++) pthread_join(readers[i], NULL);
  pthread_rwlock_destroy(&lock);
  printf("%d %d", seen[0], seen[1]);
}
