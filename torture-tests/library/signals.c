// expect: exit 6
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
static volatile sig_atomic_t seen;
static void count(int number) { seen += number; }
static void leave(int number) { _Exit(number); }
int main(void) {
  assert(signal(SIGINT, count) == SIG_DFL);
  assert(raise(SIGINT) == 0 && raise(SIGINT) == 0 && seen == 2 * SIGINT);
  assert(signal(SIGINT, SIG_IGN) == count && raise(SIGINT) == 0 && signal(SIGINT, SIG_DFL) == SIG_IGN);
  assert(signal(SIGKILL, count) == SIG_ERR && errno == EINVAL && raise(-1) != 0 && raise(SIGCHLD) == 0);
  signal(SIGABRT, leave);
  abort();
}
