// expect: exit 0
#include <assert.h>
#include <stdint.h>
_Static_assert(__atomic_always_lock_free(sizeof(int), 0) && !__atomic_always_lock_free(3, 0), "");
#if !__has_builtin(__atomic_load_n) || !defined __GCC_HAVE_SYNC_COMPARE_AND_SWAP_4
#error
#endif
int main(void) {
  int n = 5, old = 0, new = 9;
  assert(__atomic_add_fetch(&n, 2, __ATOMIC_RELAXED) == 7 && __atomic_fetch_nand(&n, 3, __ATOMIC_ACQ_REL) == 7);
  assert(__atomic_exchange_n(&n, 1, __ATOMIC_SEQ_CST) == ~3);
  assert(!__atomic_compare_exchange_n(&n, &old, 2, 0, __ATOMIC_SEQ_CST, __ATOMIC_RELAXED) && old == 1);
  assert(__atomic_compare_exchange(&n, &old, &new, 0, __ATOMIC_RELEASE, __ATOMIC_RELAXED) && n == 9);
  assert(__sync_fetch_and_sub(&n, 1) == 9 && __sync_xor_and_fetch(&n, 1) == 9 && __sync_nand_and_fetch(&n, 1) == ~1);
  assert(__sync_val_compare_and_swap(&n, 0, 3) == ~1 && __sync_bool_compare_and_swap(&n, ~1, 0));
  assert(__sync_lock_test_and_set(&n, 1) == 0 && !__sync_bool_compare_and_swap(&n, 0, 5));
  __sync_lock_release(&n);
  __sync_synchronize();
  assert(__atomic_load_n(&n, __ATOMIC_ACQUIRE) == 0);

  struct pair { short a, b; } shared, mine = {1, 2}, other = {3, 4};
  __atomic_store(&shared, &mine, __ATOMIC_RELEASE);
  __atomic_exchange(&shared, &other, &other, __ATOMIC_SEQ_CST);
  __atomic_load(&shared, &mine, __ATOMIC_ACQUIRE);
  assert(mine.b == 4 && other.b == 2);

  int32_t cells[2] = {10, 20}, *cursor = cells;
  assert(*__atomic_add_fetch(&cursor, sizeof *cells, __ATOMIC_RELAXED) == 20);
  __sync_fetch_and_or(&cursor, 1);
  assert(*__sync_and_and_fetch(&cursor, ~(uintptr_t)1) == 20);

  _Bool taken = 0;
  assert(!__atomic_test_and_set(&taken, __ATOMIC_ACQUIRE) && taken);
  __atomic_clear(&taken, __ATOMIC_RELEASE);
  return taken;
}
