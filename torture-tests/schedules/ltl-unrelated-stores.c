// flags: --ltl ordered --ltl both
// expect: exit 0
// property: ordered fails
// property: both holds
// The two stores share nothing, but the property can tell their order.
#pragma cexplore ltl ordered: !{second} U {first}
#pragma cexplore ltl both: <> [] ({first} && {second})
#include <threads.h>
static int first, second;
static int work(void *unused) { return second = 1; }
int main(void) {
  thrd_t t;
  thrd_create(&t, work, 0);
  first = 1;
  thrd_join(t, 0);
}
