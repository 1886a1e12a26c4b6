// expect: undefined indeterminate-file-position
#include <stdio.h>
int main(void) {
  FILE *file = tmpfile();
  fputs("abc", file);
  rewind(file);
  ungetc('x', file);
  return ftell(file) != 0; // <- here
}
