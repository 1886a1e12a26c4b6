// flags: -std=c17
// expect: undefined invalid-file-position
#include <stdio.h>
int main(void) {
  FILE *file = fopen("data.txt", "w+");
  fputs("one\ntwo\n", file);
  fseek(file, -4, SEEK_END); // <- here
  return fgetc(file) != 't';
}
