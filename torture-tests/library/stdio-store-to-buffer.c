// expect: undefined stream-buffer-misuse
#include <stdio.h>
int main(void) {
  char buffer[64];
  FILE *file = tmpfile();
  setvbuf(file, buffer, _IOFBF, 64);
  buffer[40] = 1;
  return fclose(file); // <- here
}
