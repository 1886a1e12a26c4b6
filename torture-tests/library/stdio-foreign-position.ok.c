// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *one = tmpfile(), *other = tmpfile();
  fpos_t start;
  fgetpos(one, &start);
  return fsetpos(one, &start);
}
