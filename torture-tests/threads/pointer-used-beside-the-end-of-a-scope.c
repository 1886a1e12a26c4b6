// expect: undefined dangling-pointer-value
// 6.2.4p2: `start` may return before the thread copies its argument.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static pthread_t t;
static void *work(void *arg) { return arg ? 0 : &t; }
static void start(void) {
  int x;
  pthread_create(&t, 0, work, &x);
  sched_yield();
}
int main(void) {
  start();
  pthread_join(t, 0);
}
