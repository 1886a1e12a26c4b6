// expect: undefined overlapping-copy
#include <string.h>
int main(void) {
  char line[] = "  indented";
  memcpy(line, line + 2, sizeof line - 2); // <- here
  return line[0] != 'i';
}
