// flags: --ltl ordered
// expect: exit 0
// property: ordered fails
#include <pthread.h>
#include <sched.h>
#include <string.h>
#pragma cexplore ltl ordered: [] ({b} -> {a})
int a, b;
void *first(void *arg) {
  memset(&a, 1, sizeof a);
  return arg;
}
void *second(void *arg) {
  sched_yield();
  memset(&b, 1, sizeof b);
  return arg;
}
int main(void) {
  pthread_t s, t;
  pthread_create(&s, NULL, first, NULL);
  pthread_create(&t, NULL, second, NULL);
  pthread_join(s, NULL);
  pthread_join(t, NULL);
}
