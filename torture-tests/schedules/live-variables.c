// expect: exit 0
// expect: exit 1
// expect: exit 2
// expect: exit 3
// Only the two variables tell the states at the last loads apart.
#include <pthread.h>
#include <stdatomic.h>
atomic_int x;
void *work(void *arg) {
  x = 1;
  x = 0;
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, work, NULL);
  int maybe_overwritten = x, added_to = x;
  pthread_join(t, NULL);
  pthread_create(&t, NULL, work, NULL);
  (void)(x == 5 && (maybe_overwritten = 9));
  for (int i = 0; i < 2; i++) added_to += x / 2;
  return 2 * maybe_overwritten + added_to;
}
