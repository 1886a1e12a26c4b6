// expect: exit 0
// expect: exit 1
#include <pthread.h>
#include <stdio.h>
void *reader(void *arg) {
  getchar();
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, reader, NULL);
  int ended = feof(stdin) != 0;
  pthread_join(t, NULL);
  return ended;
}
