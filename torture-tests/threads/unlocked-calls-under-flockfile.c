// expect: exit 0
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static FILE *file;
static void *work(void *arg) {
  flockfile(file), putc_unlocked('a', file), funlockfile(file);
  return arg;
}
int main(void) {
  pthread_t t;
  file = tmpfile();
  pthread_create(&t, 0, work, 0);
  putc('b', file);
  pthread_join(t, 0);
}
