// expect: exit 0
// A lock orders the uses of its hidden state.
#include <string.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static void split(void) {
  char text[] = "a b";
  pthread_mutex_lock(&m);
  for (char *word = strtok(text, " "); word; word = strtok(0, " ")) {}
  pthread_mutex_unlock(&m);
}
static void *work(void *arg) {
  split();
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  split();
  pthread_join(t, 0);
}
