// expect: undefined invalid-token-sequence
#include <string.h>
int main(void) {
  char line[] = "one two";
  char *word = strtok(NULL, " "); // <- here
  return word != line;
}
