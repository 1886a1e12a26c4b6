// expect: exit 0
// 7.21.2p8: both calls of `fflush` store the size, each with the lock of the stream.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static FILE *file;
static char *text;
static size_t size;
static void *work(void *arg) {
  fputs("a", file), fflush(file);
  return arg;
}
int main(void) {
  pthread_t t;
  file = open_memstream(&text, &size);
  pthread_create(&t, 0, work, 0);
  fflush(NULL);
  pthread_join(t, 0);
}
