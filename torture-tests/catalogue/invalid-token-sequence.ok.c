// expect: exit 0
#include <string.h>
int main(void) {
  char line[] = "one two";
  char *word = strtok(line, " ");
  return word != line;
}
