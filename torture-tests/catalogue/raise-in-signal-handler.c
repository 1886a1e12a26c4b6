// flags: -std=c17
// expect: undefined raise-in-signal-handler
#include <signal.h>
static void on_interrupt(int number) {
  signal(SIGTERM, SIG_IGN);
  raise(SIGTERM); // <- here
}
int main(void) {
  signal(SIGINT, on_interrupt);
  raise(SIGINT);
}
