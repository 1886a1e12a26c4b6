// expect: undefined signal-in-threaded-program
#include <signal.h>
#include <threads.h>
static int work(void *unused) { return 0; }
int main(void) {
  thrd_t worker;
  thrd_create(&worker, work, NULL);
  signal(SIGINT, SIG_IGN); // <- here
  thrd_join(worker, NULL);
}
