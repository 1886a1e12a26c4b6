// expect: undefined data-race
#include <threads.h>
static int visits;
static int visit(void *unused) {
  visits++; // <- here
  return 0;
}
int main(void) {
  thrd_t first, second;
  thrd_create(&first, visit, NULL);
  thrd_create(&second, visit, NULL);
  thrd_join(first, NULL);
  thrd_join(second, NULL);
}
