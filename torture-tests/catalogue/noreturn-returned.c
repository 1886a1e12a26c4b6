// expect: undefined noreturn-returned
#include <stdlib.h>
static _Noreturn void finish(int status) {
  if (status != 0) exit(status);
} // <- here
int main(void) { finish(0); }
