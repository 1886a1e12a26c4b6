// flags: --model tso
// expect: exit 0
// reference: too large, a store buffer can grow without end
#include <pthread.h>
#include <stdatomic.h>
atomic_int beat;
void *heart(void *arg) {
  for (;;) atomic_store_explicit(&beat, 1, memory_order_relaxed);
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, heart, NULL);
  while (!beat) {}
}
