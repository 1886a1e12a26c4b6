// expect: exit 0 stdout "10 10 1 0 1\n"
#include <features.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>
__BEGIN_DECLS
static sigjmp_buf recovery;
__END_DECLS
static void recover(int number) { siglongjmp(recovery, number); }
int main(void) {
  signal(SIGUSR1, recover);
  for (volatile int round = 0; round < 2; round++) {
    if (sigsetjmp(recovery, 1) == SIGUSR1) printf("%d ", SIGUSR1);
    else raise(SIGUSR1);
  }
  struct timespec now;
  tzset();
  printf("%d ", getpid() > 0);
  printf("%d %d\n", clock_gettime(CLOCK_BOOTTIME, &now), MAXFLOAT > 3e38);
}
