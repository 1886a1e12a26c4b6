// expect: diverges
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static FILE *file;
static void *work(void *arg) {
  for (;;) if (ftell(file)) rewind(file);
  return arg;
}
int main(void) {
  pthread_t t;
  file = tmpfile();
  pthread_create(&t, 0, work, 0);
  for (;;) if (!ftell(file)) fseek(file, 1, SEEK_SET);
  pthread_join(t, 0);
}
