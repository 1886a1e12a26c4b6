// expect: exit 0 stdout "ac"
#include <assert.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
static volatile sig_atomic_t ended;
static void on_child(int signal, siginfo_t *about, void *context) { ended = about->si_status; }
int main(void) {
  int status;
  sigaction(SIGCHLD, &(struct sigaction){.sa_sigaction = on_child, .sa_flags = SA_SIGINFO | SA_RESTART}, 0);
  pid_t waiter = fork();
  if (waiter == 0) for (;;) pause();
  pid_t sleeper = fork();
  if (sleeper == 0) {
    write(1, "a", 1), sleep(2), write(1, "c", 1);
    _exit(0);
  }
  assert(waitpid(waiter, &status, WNOHANG) == 0);
  kill(waiter, SIGKILL);
  assert(sleep(1) == 1 && ended == SIGKILL);
  while (waitpid(waiter, &status, WNOHANG) == 0);
  assert(WTERMSIG(status) == SIGKILL);
  return waitpid(sleeper, 0, 0) != sleeper;
}
