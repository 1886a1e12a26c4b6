// expect: undefined invalid-thread-use
// However many threads have had its number since, a kept identifier names none of them.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static void *work(void *arg) { return arg; }
int main(void) {
  pthread_t first, next;
  pthread_create(&first, 0, work, 0);
  pthread_join(first, 0);
  for (int round = 0; round < 20; round++) {
    pthread_create(&next, 0, work, 0);
    if (pthread_equal(first, next)) abort();
    if (round < 19) pthread_join(next, 0);
  }
  pthread_detach(first); // <- here
}
