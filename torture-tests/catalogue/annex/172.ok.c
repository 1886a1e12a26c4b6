// expect: exit 0
#include <stdio.h>
int main(void) {
  char byte;
  FILE *output = fopen("log.txt", "wb");
  fread(&byte, 1, 1, output);
  rewind(output);
  return ftell(output) != 0;
}
