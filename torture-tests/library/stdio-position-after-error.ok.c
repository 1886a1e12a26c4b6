// expect: exit 0
#include <stdio.h>
int main(void) {
  char byte;
  FILE *file = fopen("data.txt", "w+");
  fread(&byte, 1, 1, file);
  return ftell(file) != 0;
}
