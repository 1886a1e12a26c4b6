// expect: exit 0
#include <stdio.h>
int main(void) {
  static char buffer[BUFSIZ];
  setbuf(stdout, buffer);
}
