// expect: undefined closed-stream
#include <stdio.h>
int main(void) {
  FILE *log = fopen("log.txt", "w");
  fputs("begin\n", log);
  fclose(log);
  return fputs("end\n", log) == EOF; // <- here
}
