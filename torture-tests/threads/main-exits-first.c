// expect: exit 0 stdout "work atexit"
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
static void last(void) { printf("atexit"); }
static void *work(void *unused) { return printf("work "), NULL; }
int main(void) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  atexit(last);
  pthread_t other;
  pthread_create(&other, &attributes, work, NULL);
  pthread_attr_destroy(&attributes);
  pthread_exit(NULL);
}
