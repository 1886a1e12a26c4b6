// expect: exit 0
#include <stdio.h>
static FILE *open_log(void) {
  static char buffer[BUFSIZ];
  FILE *log = fopen("log.txt", "w");
  setbuf(log, buffer);
  return log;
}
int main(void) {
  FILE *log = open_log();
  fputs("begin\n", log);
  return fclose(log);
}
