// expect: deadlock
// expect: exit 0
// A thread holds a lock while it joins one that wants it, and main need not wait for either.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
static void *writer(void *arg) { pthread_rwlock_wrlock(&lock); return arg; }
static void *reader(void *arg) {
  pthread_t t;
  pthread_rwlock_rdlock(&lock);
  pthread_create(&t, 0, writer, 0);
  pthread_join(t, 0);
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, reader, 0);
}
