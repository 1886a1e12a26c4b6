// flags: -std=c17
// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *file = fopen("data.txt", "w+b");
  fputs("one\ntwo\n", file);
  fseek(file, -4, SEEK_END);
  return fgetc(file) != 't';
}
