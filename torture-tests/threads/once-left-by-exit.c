// expect: exit 2
#include <pthread.h>
static pthread_once_t once = PTHREAD_ONCE_INIT;
static int calls;
static void prepare(void) {
  if (++calls == 1) pthread_exit(NULL);
}
static void *work(void *unused) { return pthread_once(&once, prepare), NULL; }
int main(void) {
  pthread_t threads[3];
  for (int i = 0; i < 3; i++) pthread_create(&threads[i], NULL, work, NULL);
  for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
  return calls;
}
