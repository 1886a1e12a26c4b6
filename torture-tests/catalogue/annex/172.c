// expect: undefined indeterminate-file-position
#include <stdio.h>
int main(void) {
  char byte;
  FILE *output = fopen("log.txt", "wb");
  fread(&byte, 1, 1, output);
  return ftell(output) != 0; // <- here
}
