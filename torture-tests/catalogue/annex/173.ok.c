// expect: exit 0
#include <stdio.h>
int main(void) {
  int record = 0;
  FILE *file = tmpfile();
  fputs("abcd", file);
  rewind(file);
  fread(&record, sizeof record, 1, file);
  return record == 0;
}
