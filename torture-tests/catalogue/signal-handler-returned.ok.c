// flags: -std=c17
// expect: exit 0
#include <signal.h>
#include <stdlib.h>
static void on_error(int number) {
  if (number == SIGFPE) _Exit(0);
}
int main(void) {
  signal(SIGFPE, on_error);
  raise(SIGFPE);
}
