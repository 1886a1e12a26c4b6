// expect: exit 0
#include <stdio.h>
int main(void) {
  char line[8];
  FILE *file = tmpfile();
  fputs("a line of some length\n", file);
  rewind(file);
  return !fgets(line, sizeof line, file);
}
