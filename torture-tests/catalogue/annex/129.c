// flags: -std=c17
// expect: undefined signal-handler-returned
#include <signal.h>
#include <stdlib.h>
static void on_fault(int number) {}
int main(void) {
  signal(SIGSEGV, on_fault);
  raise(SIGSEGV); // <- here
}
