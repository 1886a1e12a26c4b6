// expect: undefined invalid-free
#include <stdlib.h>
#include <string.h>
int main(void) {
  char *line = strdup("  text"), *word = line;
  while (*word == ' ') word++;
  free(word); // <- here
}
