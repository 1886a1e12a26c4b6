// expect: deadlock
// expect: exit 0
// Each thread spins on a flag that only the other could clear.
#include <pthread.h>
#include <stdatomic.h>
static atomic_flag locks[2] = {ATOMIC_FLAG_INIT, ATOMIC_FLAG_INIT};
static void *work(void *arg) {
  int mine = arg != 0;
  while (atomic_flag_test_and_set(&locks[mine])) {}
  while (atomic_flag_test_and_set(&locks[!mine])) {}
  atomic_flag_clear(&locks[!mine]);
  atomic_flag_clear(&locks[mine]);
  return 0;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, locks);
  work(0);
  pthread_join(t, 0);
}
