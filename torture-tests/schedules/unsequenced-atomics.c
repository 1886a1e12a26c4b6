// expect: undefined unsequenced-access
// An operator on an atomic object is no function call, so 6.5p2 still applies.
#include <stdatomic.h>
#include <threads.h>
static atomic_int hits;
static int work(void *unused) { return hits = hits + 1; }
int main(void) {
  thrd_t t;
  thrd_create(&t, work, 0);
  hits = hits++; // <- here
  thrd_join(t, 0);
}
