// expect: incomplete
// RC11 does not say what the wide load may read once the narrow store has been made.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static union { unsigned long long whole; unsigned half[2]; } word;
static void *set_upper(void *arg) { __atomic_store_n(&word.half[1], 1, __ATOMIC_RELAXED); return arg; }
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, set_upper, 0);
  unsigned long long seen = __atomic_load_n(&word.whole, __ATOMIC_RELAXED);
  pthread_join(t, 0);
  return seen != 0;
}
