// expect: exit 0
#include <threads.h>
static int work(void *unused) { return 0; }
int main(void) {
  thrd_t worker;
  thrd_create(&worker, work, NULL);
  thrd_join(worker, NULL);
}
