// expect: undefined invalid-thread-use
#include <threads.h>
static int work(void *unused) { return 0; }
int main(void) {
  thrd_t worker;
  thrd_create(&worker, work, NULL);
  thrd_detach(worker);
  thrd_join(worker, NULL); // <- here
}
