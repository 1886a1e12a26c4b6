// flags: --model tso
// expect: exit 2
// A ticket lock that takes with the whole word and gives back with one half.
#include <pthread.h>
#include <stdint.h>
static union { uint32_t both; struct { uint16_t serving, next; } part; } lock;
static int count;
static void *work(void *arg) {
  uint32_t old = __atomic_fetch_add(&lock.both, 1u << 16, __ATOMIC_SEQ_CST);
  uint16_t mine = old >> 16;
  if ((uint16_t)old != mine)
    while (__atomic_load_n(&lock.part.serving, __ATOMIC_SEQ_CST) != mine) {}
  count++;
  __atomic_store_n(&lock.part.serving, mine + 1, __ATOMIC_SEQ_CST);
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  work(0);
  pthread_join(t, 0);
  return count;
}
