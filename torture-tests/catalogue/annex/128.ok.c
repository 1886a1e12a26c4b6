// expect: exit 0
#include <signal.h>
int main(void) {
  signal(SIGINT, SIG_IGN);
}
