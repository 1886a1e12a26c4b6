// expect: exit 0
// expect: exit 1
// expect: exit 40
// expect: exit 41
#include <threads.h>
static mtx_t lock;
static int visit(void *unused) { return mtx_lock(&lock), mtx_unlock(&lock); }
int main(void) {
  thrd_t other;
  mtx_init(&lock, mtx_timed);
  thrd_create(&other, visit, NULL);
  int tried = mtx_trylock(&lock);
  if (tried == thrd_success) mtx_unlock(&lock);
  int timed = mtx_timedlock(&lock, &(struct timespec){0});
  if (timed == thrd_success) mtx_unlock(&lock);
  thrd_join(other, NULL);
  mtx_destroy(&lock);
  return 10 * timed + tried;
}
