// expect: exit 3 stdout "done\n"
// Threads that loop on their own must not keep main from its exit.
#include <stdio.h>
#include <stdlib.h>
#include <threads.h>
static int idle(void *unused) {
  for (;;) {}
}
static int churn(void *unused) {
  for (;;) free(malloc(8));
}
int main(void) {
  thrd_t a, b;
  thrd_create(&a, idle, 0);
  thrd_create(&b, churn, 0);
  puts("done");
  return 3;
}
