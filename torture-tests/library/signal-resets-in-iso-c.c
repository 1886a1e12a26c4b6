// flags: -std=c17
// expect: exit 0 stdout "handled\n"
#include <signal.h>
#include <stdio.h>
static void handle(int number) { puts("handled"); }
int main(void) {
  signal(SIGTERM, handle);
  raise(SIGTERM);
  return signal(SIGTERM, SIG_IGN) != SIG_DFL;
}
