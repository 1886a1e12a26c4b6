// expect: exit 0
#include <stdio.h>
int main(void) {
  char buffer[64];
  FILE *file = tmpfile();
  setvbuf(file, buffer, _IOFBF, 32);
  buffer[40] = 1;
  return fclose(file);
}
