// expect: exit 0
#include <signal.h>
#include <stdlib.h>
static void notify(void) {
  raise(SIGINT);
}
int main(void) {
  signal(SIGINT, SIG_IGN);
  atexit(notify);
  exit(0);
}
