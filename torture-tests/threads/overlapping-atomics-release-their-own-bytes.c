// flags: --model tso
// expect: undefined data-race
// expect: exit 0
// A wide load does not make one half carry what was released into the other.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static union { unsigned long long whole; unsigned half[2]; } word;
static int data;
static void *other(void *arg) {
  data = 1;
  __atomic_store_n(&word.half[1], 1, __ATOMIC_RELEASE);
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, other, 0);
  int seen = 0;
  if (__atomic_load_n(&word.whole, __ATOMIC_RELAXED) && !__atomic_load_n(&word.half[0], __ATOMIC_ACQUIRE))
    seen = data; // <- here
  pthread_join(t, 0);
  return seen;
}
