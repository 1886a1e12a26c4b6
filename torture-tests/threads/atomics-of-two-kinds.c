// expect: exit 0
// An older store gives its bits to a load of another member.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static union { int i; float f; } u = {.f = 2};
static void *work(void *arg) {
  __atomic_store(&u.f, &(float){1}, __ATOMIC_RELEASE);
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  int bits = __atomic_load_n(&u.i, __ATOMIC_ACQUIRE);
  if (bits != 0x40000000 && bits != 0x3f800000) abort();
  pthread_join(t, 0);
}
