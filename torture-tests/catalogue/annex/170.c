// expect: undefined uninitialized-read
#include <stdio.h>
int main(void) {
  char line[8] = "";
  FILE *output = fopen("log.txt", "w");
  fgets(line, sizeof line, output);
  return line[0] != '\0'; // <- here
}
