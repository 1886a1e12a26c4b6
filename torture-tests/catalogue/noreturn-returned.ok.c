// expect: exit 0
#include <stdlib.h>
static _Noreturn void finish(int status) {
  exit(status);
}
int main(void) { finish(0); }
