// expect: undefined invalid-library-argument
#include <signal.h>
int main(void) {
  signal(SIGINT, SIG_ERR); // <- here
}
