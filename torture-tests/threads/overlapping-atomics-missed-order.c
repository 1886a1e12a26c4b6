// flags: --model tso
// expect: exit 0
// expect: exit 1
// The wide load can come before or after the narrow store.
#include <pthread.h>
#include <stdint.h>
static union { uint64_t whole; uint32_t half[2]; } word;
static void *set_upper(void *arg) { __atomic_store_n(&word.half[1], 1, __ATOMIC_SEQ_CST); return arg; }
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, set_upper, 0);
  uint64_t seen = __atomic_load_n(&word.whole, __ATOMIC_SEQ_CST);
  pthread_join(t, 0);
  return seen != 0;
}
