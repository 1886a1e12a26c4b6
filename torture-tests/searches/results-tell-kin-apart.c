// expect: exit 0
// expect: exit 1
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
static atomic_long next;
static void *work(void *arg) { return (void *)next++; }
int main(void) {
  pthread_t a, b;
  void *first;
  pthread_create(&a, 0, work, 0);
  pthread_create(&b, 0, work, 0);
  pthread_join(a, &first);
  pthread_join(b, 0);
  return first != 0;
}
