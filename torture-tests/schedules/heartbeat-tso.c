// flags: --model tso
// expect: exit 0
// reference: too large, a store buffer can grow without end
#include <pthread.h>
#include <stdatomic.h>
atomic_int beat, stop;
void *heart(void *arg) {
  while (!atomic_load_explicit(&stop, memory_order_acquire)) atomic_store_explicit(&beat, 1, memory_order_release);
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, heart, NULL);
  while (!atomic_load_explicit(&beat, memory_order_acquire)) {}
  stop = 1;
  pthread_join(t, NULL);
}
