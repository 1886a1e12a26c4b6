// expect: undefined stream-buffer-misuse
#include <stdio.h>
int main(void) {
  char buffer[BUFSIZ];
  setbuf(stdout, buffer);
}
