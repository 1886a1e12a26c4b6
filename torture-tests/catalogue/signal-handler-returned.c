// flags: -std=c17
// expect: undefined signal-handler-returned
#include <signal.h>
#include <stdlib.h>
static void on_error(int number) {
  if (number == SIGINT) _Exit(0);
}
int main(void) {
  signal(SIGFPE, on_error);
  raise(SIGFPE); // <- here
}
