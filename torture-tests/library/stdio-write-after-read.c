// expect: undefined stream-direction
#include <stdio.h>
int main(void) {
  FILE *file = tmpfile();
  fputs("ab", file);
  rewind(file);
  fgetc(file);
  fputc('c', file); // <- here
}
