// flags: --allow data-race --model sc
// expect: exit 0
// expect: exit 1
#include <pthread.h>
#include <string.h>
int shared;
void *writer(void *arg) {
  shared = 1;
  return arg;
}
int main(void) {
  pthread_t t;
  int copy;
  pthread_create(&t, NULL, writer, NULL);
  memcpy(&copy, &shared, sizeof copy);
  pthread_join(t, NULL);
  return copy;
}
