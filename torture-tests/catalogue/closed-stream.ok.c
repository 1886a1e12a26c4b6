// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *log = fopen("log.txt", "w");
  fputs("begin\n", log);
  fflush(log);
  return fputs("end\n", log) == EOF;
}
