// expect: exit 0
#include <stdio.h>
int main(void) {
  FILE *log = fopen("log.txt", "w");
  setvbuf(log, NULL, _IONBF, 0);
  return fclose(log);
}
