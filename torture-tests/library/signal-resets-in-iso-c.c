// flags: -std=c17
// expect: abort stdout "handled\n"
#include <signal.h>
#include <stdio.h>
static void handle(int number) { puts("handled"); }
int main(void) {
  signal(SIGTERM, handle);
  raise(SIGTERM);
  raise(SIGTERM);
}
