// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *file = tmpfile();
  fputs("", file);
  rewind(file);
  fgetc(file);
  fputc('c', file);
}
