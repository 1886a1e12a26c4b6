// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *first = tmpfile(), *second = tmpfile();
  fpos_t mark;
  fgetpos(second, &mark);
  return fsetpos(second, &mark);
}
