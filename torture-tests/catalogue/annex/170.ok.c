// expect: exit 0
#include <stdio.h>
int main(void) {
  char line[8] = "";
  FILE *output = fopen("log.txt", "w");
  if (!fgets(line, sizeof line, output)) line[0] = '\0';
  return line[0] != '\0';
}
