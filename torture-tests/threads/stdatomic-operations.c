// expect: exit 0
#include <assert.h>
#include <limits.h>
#include <stdatomic.h>
#include <stddef.h>
static_assert(ATOMIC_INT_LOCK_FREE == 2 && ATOMIC_POINTER_LOCK_FREE == 2, "");
int main(void) {
  atomic_int n = ATOMIC_VAR_INIT(INT_MAX);
  assert(atomic_fetch_add(&n, 1) == INT_MAX && atomic_load(&n) == INT_MIN);
  assert(atomic_fetch_sub_explicit(&n, 1, memory_order_relaxed) == INT_MIN && n == INT_MAX);
  atomic_store(&n, 12);
  assert(atomic_fetch_or(&n, 3) == 12 && atomic_fetch_and(&n, 6) == 15 && atomic_fetch_xor(&n, 5) == 6);
  assert(atomic_exchange(&n, 7.9) == 3 && kill_dependency(atomic_load_explicit(&n, memory_order_consume)) == 7);
  int expected = 1;
  assert(!atomic_compare_exchange_strong(&n, &expected, 2) && expected == 7);
  assert(atomic_compare_exchange_strong(&n, &expected, 2) && expected == 7 && n == 2);

  atomic_uchar byte;
  atomic_init(&byte, 250);
  assert(atomic_fetch_add(&byte, 10) == 250 && byte == 4);
  static_assert(_Generic(atomic_load(&byte), unsigned char: 1, default: 0), "");
  atomic_ullong wide = 0;
  assert(atomic_fetch_sub(&wide, 1) == 0 && wide == ULLONG_MAX);
  atomic_bool truth = 0;
  assert(!atomic_exchange(&truth, 256) && truth == 1);

  long cells[4] = {1, 2, 3, 4};
  _Atomic(long *) cursor = cells;
  assert(atomic_fetch_add(&cursor, 3) == cells && *atomic_fetch_sub(&cursor, 1) == 4 && *cursor == 3);
  atomic_fetch_add(&cursor, 100);
  atomic_fetch_sub(&cursor, 100);
  long *wanted = cells + 2;
  assert(atomic_compare_exchange_strong(&cursor, &wanted, NULL) && !cursor);

  atomic_flag flag = ATOMIC_FLAG_INIT;
  assert(!atomic_flag_test_and_set(&flag) && atomic_flag_test_and_set_explicit(&flag, memory_order_acquire));
  atomic_flag_clear(&flag);
  assert(!(atomic_flag_test_and_set)(&flag));
  atomic_thread_fence(memory_order_seq_cst);
  atomic_signal_fence(memory_order_acq_rel);
  _Atomic struct { char bytes[40]; } large;
  assert(atomic_is_lock_free(&n) && !atomic_is_lock_free(&large));
}
