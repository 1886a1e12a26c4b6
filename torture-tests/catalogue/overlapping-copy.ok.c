// expect: exit 0
#include <string.h>
int main(void) {
  char line[] = "  indented";
  memmove(line, line + 2, sizeof line - 2);
  return line[0] != 'i';
}
