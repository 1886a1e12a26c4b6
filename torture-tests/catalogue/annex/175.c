// expect: undefined invalid-file-position
#include <stdio.h>
int main(void) {
  FILE *first = tmpfile(), *second = tmpfile();
  fpos_t mark;
  fgetpos(first, &mark);
  return fsetpos(second, &mark); // <- here
}
