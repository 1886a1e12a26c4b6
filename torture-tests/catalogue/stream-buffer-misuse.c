// expect: undefined stream-buffer-misuse
#include <stdio.h>
static FILE *open_log(void) {
  char buffer[BUFSIZ];
  FILE *log = fopen("log.txt", "w");
  setbuf(log, buffer);
  return log;
}
int main(void) {
  FILE *log = open_log();
  fputs("begin\n", log); // <- here
  return fclose(log);
}
