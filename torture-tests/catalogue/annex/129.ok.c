// flags: -std=c17
// expect: exit 0
#include <signal.h>
#include <stdlib.h>
static void on_fault(int number) { _Exit(0); }
int main(void) {
  signal(SIGSEGV, on_fault);
  raise(SIGSEGV);
}
