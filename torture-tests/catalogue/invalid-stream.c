// expect: undefined invalid-stream
#include <stdio.h>
int main(void) {
  FILE *log = fopen("log.txt", "w");
  FILE copy = *log;
  fputs("begin\n", &copy); // <- here
  return fclose(log);
}
