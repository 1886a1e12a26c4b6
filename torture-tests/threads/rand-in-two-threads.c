// expect: exit 0
// 7.22.2.1p3 lets these race, but glibc locks: a warning.
#include <pthread.h>
#include <stdlib.h>
static void *roll(void *arg) { rand(); return arg; }
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, roll, 0);
  rand();
  pthread_join(t, 0);
}
