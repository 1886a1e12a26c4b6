// expect: exit 0
#include "check.h"
#include <signal.h>
#include <time.h>
static volatile sig_atomic_t rings;
static void ring(int signal) { rings += signal == SIGALRM; }
int main(void) {
  struct timespec left;
  int ends[2];
  char byte;
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = ring}, NULL);
  CHECK(alarm(9) == 0 && usleep(1000) == 0 && alarm(1) == 9);
  FAILS(nanosleep(&(struct timespec){3, 500000000}, &left), EINTR);
  CHECK(rings == 1 && left.tv_sec == 2 && alarm(1) == 0);
  FAILS(pause(), EINTR);
  pipe(ends);
  alarm(1);
  FAILS(read(ends[0], &byte, 1), EINTR);
  signal(SIGALRM, SIG_IGN);
  alarm(1);
  CHECK(sleep(2) == 0 && rings == 3 && alarm(0) == 0);
}
