// expect: undefined late-setvbuf
#include <stdio.h>
int main(void) {
  FILE *log = fopen("log.txt", "w");
  fputs("begin\n", log);
  setvbuf(log, NULL, _IONBF, 0); // <- here
  return fclose(log);
}
