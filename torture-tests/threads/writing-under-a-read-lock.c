// expect: undefined data-race
#include <pthread.h>
static pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
static int hits;
static void *count(void *unused) {
  pthread_rwlock_rdlock(&lock);
  hits++; // <- here
  return pthread_rwlock_unlock(&lock), NULL;
}
int main(void) {
  pthread_t other;
  pthread_create(&other, NULL, count, NULL);
  count(NULL);
  pthread_join(other, NULL);
}
