// expect: exit 1
// expect: exit 255
#include <stdio.h>
int main(void) {
  FILE *file = tmpfile();
  fputs("ab", file);
  rewind(file);
  return getc(file) - getc(file);
}
