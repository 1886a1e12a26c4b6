// expect: exit 0
#include <threads.h>
static _Atomic int visits;
static int visit(void *unused) {
  visits++;
  return 0;
}
int main(void) {
  thrd_t first, second;
  thrd_create(&first, visit, NULL);
  thrd_create(&second, visit, NULL);
  thrd_join(first, NULL);
  thrd_join(second, NULL);
}
