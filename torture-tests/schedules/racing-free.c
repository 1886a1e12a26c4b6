// flags: --allow data-race --model sc
// expect: undefined use-after-free
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
void *reader(void *arg) {
  return *(int *)arg ? arg : NULL;
}
int main(void) {
  pthread_t t;
  int *p = calloc(1, sizeof *p);
  pthread_create(&t, NULL, reader, p);
  sched_yield();
  sched_yield();
  sched_yield();
  free(p);
  pthread_join(t, NULL);
}
