// expect: exit 0
#include <pthread.h>
#include <stdlib.h>
int *_Atomic slot;
void *work(void *arg) {
  if (*(int *)arg) {
    int *p = malloc(sizeof *p);
    *p = 1;
    slot = p;
  }
  else {
    int *p;
    while (!(p = slot)) {}
    free(p);
  }
  return NULL;
}
int main(void) {
  pthread_t threads[2];
  int ids[2];
  for (int i = 0; i < 2; i++) {
    ids[i] = i;
    pthread_create(&threads[i], NULL, work, &ids[i]);
  }
  for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
}
