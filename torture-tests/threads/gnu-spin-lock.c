// expect: exit 2
#include <pthread.h>
static volatile int held;
static int hits;
static void *count(void *unused) {
  while (__sync_lock_test_and_set(&held, 1)) sched_yield();
  hits++;
  __sync_lock_release(&held);
  return NULL;
}
int main(void) {
  pthread_t other;
  pthread_create(&other, NULL, count, NULL);
  count(NULL);
  pthread_join(other, NULL);
  return hits;
}
