#include <threads.h>
static mtx_t locks[2];
static int take_both(void *first) {
  mtx_t *a = first, *b = a == locks ? locks + 1 : locks;
  mtx_lock(a);
  mtx_lock(b);
  mtx_unlock(b);
  mtx_unlock(a);
  return 0;
}
int main(void) {
  thrd_t other;
  mtx_init(&locks[0], mtx_plain);
  mtx_init(&locks[1], mtx_plain);
  thrd_create(&other, take_both, &locks[1]);
  take_both(&locks[0]);
  thrd_join(other, NULL);
}
