// flags: --allow data-race --model sc
// expect: exit 0
// expect: exit 1
#include <pthread.h>
#include <sched.h>
int word;
void *writer(void *arg) {
  word = 0x01010101;
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, writer, NULL);
  sched_yield();
  sched_yield();
  int byte = ((unsigned char *)&word)[1];
  pthread_join(t, NULL);
  return byte;
}
