// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *log = fopen("log.txt", "w");
  FILE *copy = log;
  fputs("begin\n", copy);
  return fclose(log);
}
