// expect: undefined data-race
#include <stdatomic.h>
#include <threads.h>
static atomic_int n;
static int look(void *unused) { return atomic_load(&n); }
int main(void) {
  thrd_t other;
  thrd_create(&other, look, NULL);
  atomic_init(&n, 1);
  thrd_join(other, NULL);
}
