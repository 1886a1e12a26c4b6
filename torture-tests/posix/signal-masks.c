// expect: exit 0
#include "check.h"
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
static char order[16];
static int length;
static sigjmp_buf place;
static int blocked(int signal) {
  sigset_t mask;
  pthread_sigmask(SIG_BLOCK, NULL, &mask);
  return sigismember(&mask, signal);
}
static void note(int signal) { order[length++] = signal == SIGUSR1 ? '1' : signal == SIGUSR2 ? '2' : 'r'; }
static void informed(int signal, siginfo_t *about, void *context) {
  CHECK(about->si_signo == signal && about->si_code == SI_USER && about->si_pid == getpid() && context);
  CHECK(blocked(signal) && blocked(SIGUSR1) && raise(SIGUSR1) == 0);
  order[length++] = 'i';
}
static void leave(int signal) { siglongjmp(place, signal); }
static void *inherits(void *argument) { return blocked(SIGINT) ? argument : NULL; }
int main(void) {
  struct sigaction action = {.sa_handler = note}, old;
  sigset_t all, none, pending;
  CHECK(sigfillset(&all) == 0 && sigemptyset(&none) == 0 && sigismember(&all, SIGRTMAX) && !sigismember(&none, 1));
  FAILS(sigaddset(&none, 0), EINVAL);
  FAILS(sigaction(SIGKILL, &action, NULL), EINVAL);
  CHECK(sigaction(SIGUSR1, &action, &old) == 0 && old.sa_handler == SIG_DFL && sigaction(SIGUSR2, &action, NULL) == 0);
  CHECK(signal(SIGRTMIN, note) == SIG_DFL && sigaction(SIGRTMIN, NULL, &old) == 0 && old.sa_flags & SA_RESTART);

  FAILS(sigprocmask(9, &all, NULL), EINVAL);
  CHECK(sigprocmask(SIG_SETMASK, &all, NULL) == 0 && !blocked(SIGKILL));
  raise(SIGUSR1), raise(SIGUSR1), raise(SIGUSR2), raise(SIGRTMIN), raise(SIGRTMIN), raise(SIGTERM), raise(SIGHUP);
  signal(SIGTERM, SIG_IGN);
  CHECK(sigpending(&pending) == 0 && sigismember(&pending, SIGUSR1) && !sigismember(&pending, SIGTERM) && length == 0);
  int taken;
  CHECK(sigwait(&all, &taken) == 0 && taken == SIGHUP);
  CHECK(sigprocmask(SIG_UNBLOCK, &all, NULL) == 0 && !strcmp(order, "rr21"));

  action = (struct sigaction){.sa_sigaction = informed, .sa_flags = SA_SIGINFO | SA_RESETHAND};
  sigaddset(&action.sa_mask, SIGUSR1);
  CHECK(sigaction(SIGINT, &action, NULL) == 0 && kill(getpid(), SIGINT) == 0 && !strcmp(order, "rr21i1"));
  CHECK(sigaction(SIGINT, NULL, &old) == 0 && old.sa_handler == SIG_DFL && !blocked(SIGINT));

  sigprocmask(SIG_BLOCK, &all, NULL);
  raise(SIGUSR2);
  FAILS(sigsuspend(&none), EINTR);
  CHECK(!strcmp(order, "rr21i12") && blocked(SIGUSR2) && sigprocmask(SIG_SETMASK, &none, NULL) == 0);

  signal(SIGINT, leave);
  if (!sigsetjmp(place, 1)) raise(SIGINT);
  CHECK(!blocked(SIGINT));
  if (!sigsetjmp(place, 0)) raise(SIGINT);
  CHECK(blocked(SIGINT));
  pthread_t thread;
  void *result;
  pthread_create(&thread, NULL, inherits, order);
  CHECK(pthread_join(thread, &result) == 0 && result == order);
}
