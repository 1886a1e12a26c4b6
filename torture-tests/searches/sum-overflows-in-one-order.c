// expect: undefined signed-overflow
// The sections only add, but the subtraction must come first.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <limits.h>
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static int balance = INT_MAX;
static void *take(void *arg) { pthread_mutex_lock(&m); balance--; pthread_mutex_unlock(&m); return arg; }
static void *give(void *arg) { pthread_mutex_lock(&m); balance++; pthread_mutex_unlock(&m); return arg; }
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, take, 0);
  pthread_create(&b, 0, give, 0);
  pthread_join(a, 0);
  pthread_join(b, 0);
}
