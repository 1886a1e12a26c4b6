// expect: undefined data-race
// The lock orders the two accesses to `data` in one of its two orders.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static int count, data;
static void bump(void) { pthread_mutex_lock(&m); count++; pthread_mutex_unlock(&m); }
static void *writer(void *arg) { data = 1; bump(); return arg; }
static void *reader(void *arg) { bump(); return data ? arg : 0; }
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, writer, 0);
  pthread_create(&b, 0, reader, 0);
  pthread_join(a, 0);
  pthread_join(b, 0);
}
