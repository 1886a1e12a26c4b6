// Only the parent sees how a child ends.
// expect: exit 0
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
static int signal_of(void (*test)(void)) {
  int status;
  pid_t child = fork();
  if (child == 0) test(), _exit(0);
  waitpid(child, &status, 0);
  return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}
static void timed_out(void) { alarm(1), sleep(5); }
static void in_time(void) { alarm(5), sleep(1); }
static void term(void) { raise(SIGTERM); }
int main(void) {
  assert(signal_of(abort) == SIGABRT);
  assert(signal_of(timed_out) == SIGALRM);
  assert(signal_of(in_time) == 0);
  assert(signal_of(term) == SIGTERM);
}
