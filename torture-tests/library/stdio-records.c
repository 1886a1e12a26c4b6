// expect: exit 0 stdout "90 r 5 42 1\nr\n"
#include <stdio.h>
struct record {
  char tag;
  int *target;
  unsigned bits : 3;
};
int main(void) {
  int value = 41;
  struct record written, read[100];
  written.tag = 'r';
  written.target = &value;
  written.bits = 5;
  FILE *file = tmpfile();
  for (int i = 0; i < 90; i++) fwrite(&written, sizeof written, 1, file);
  rewind(file);
  size_t count = fread(read, sizeof *read, 100, file);
  ++*read[21].target;
  printf("%zu %c %d %d %d\n", count, read[89].tag, read[89].bits, value, feof(file));
  rewind(file);
  printf("%c\n", getc(file));
}
