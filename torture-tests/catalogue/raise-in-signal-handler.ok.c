// flags: -std=c17
// expect: exit 0
#include <signal.h>
static void on_interrupt(int number) {
  signal(SIGTERM, SIG_IGN);
}
int main(void) {
  signal(SIGINT, on_interrupt);
  raise(SIGINT);
  raise(SIGTERM);
}
