// expect: undefined out-of-bounds
#include <stdio.h>
int main(void) {
  char line[8];
  FILE *file = tmpfile();
  fputs("a line of some length\n", file);
  rewind(file);
  return !fgets(line, 80, file); // <- here
}
