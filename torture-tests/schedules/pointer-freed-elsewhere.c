// expect: undefined dangling-pointer-value
// The comparison may come after the other thread's free.
#include <pthread.h>
#include <stdlib.h>
void *consume(void *arg) {
  free(arg);
  return NULL;
}
int main(void) {
  pthread_t t;
  int *p = malloc(sizeof *p);
  pthread_create(&t, NULL, consume, p);
  int given = p != NULL;
  pthread_join(t, NULL);
  return given;
}
