// expect: exit 0
#include <stdio.h>
int main(void) {
  char line[8] = "";
  FILE *file = fopen("data.txt", "w+");
  fgets(line, sizeof line, file);
  return line[0] != 0;
}
