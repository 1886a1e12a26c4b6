// expect: exit 0
#include <stdio.h>
int main(void) {
  short pair[2] = {0, 0};
  FILE *file = tmpfile();
  fputs("abcd", file);
  rewind(file);
  fread(pair, sizeof *pair, 2, file);
  return pair[1] == 0;
}
