// expect: undefined invalid-file-position
#include <stdio.h>
int main(void) {
  FILE *one = tmpfile(), *other = tmpfile();
  fpos_t start;
  fgetpos(one, &start);
  return fsetpos(other, &start); // <- here
}
