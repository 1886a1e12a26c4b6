// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *file = tmpfile();
  fputs("abc", file);
  rewind(file);
  fgetc(file);
  ungetc('x', file);
  return ftell(file) != 0;
}
