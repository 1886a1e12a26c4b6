// expect: exit 0
// 7.21.2p8: both calls write the array, each with the lock of the stream.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static char text[8];
static FILE *file;
static void *work(void *arg) {
  fputs("a", file), fflush(file);
  return arg;
}
int main(void) {
  pthread_t t;
  file = fmemopen(text, sizeof text, "w");
  pthread_create(&t, 0, work, 0);
  fputs("b", file), fflush(file);
  pthread_join(t, 0);
  fclose(file);
}
