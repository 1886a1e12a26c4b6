// expect: undefined data-race
// 7.29.6.3p1.
#include <wchar.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static void *work(void *arg) {
  mbrlen("a", 1, 0);
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  mbrlen("b", 1, 0);
  pthread_join(t, 0);
}
