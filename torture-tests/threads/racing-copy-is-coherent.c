// flags: --allow data-race
// expect: exit 0
// Having copied a store with the struct, a thread cannot read an older one.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static struct pair { int a, b; } pair;
static void *work(void *arg) {
  pair.a = 1;
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  struct pair copy = pair;
  if (pair.a < copy.a) abort();
  pthread_join(t, 0);
}
