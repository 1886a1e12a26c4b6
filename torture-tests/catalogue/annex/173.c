// expect: undefined uninitialized-read
#include <stdio.h>
int main(void) {
  int record = 0;
  FILE *file = tmpfile();
  fputs("ab", file);
  rewind(file);
  fread(&record, sizeof record, 1, file);
  return record == 0; // <- here
}
