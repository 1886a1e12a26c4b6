// expect: undefined signal-during-quick-exit
#include <signal.h>
#include <stdlib.h>
static void notify(void) {
  raise(SIGINT); // <- here
}
int main(void) {
  signal(SIGINT, SIG_IGN);
  at_quick_exit(notify);
  quick_exit(0);
}
