// expect: exit 2
#include <stdatomic.h>
#include <threads.h>
static atomic_flag held = ATOMIC_FLAG_INIT;
static int hits;
static int count(void *unused) {
  while (atomic_flag_test_and_set_explicit(&held, memory_order_acquire)) thrd_yield();
  hits++;
  atomic_flag_clear_explicit(&held, memory_order_release);
  return 0;
}
int main(void) {
  thrd_t other;
  thrd_create(&other, count, NULL);
  count(NULL);
  thrd_join(other, NULL);
  return hits;
}
