// expect: undefined uninitialized-read
#include <stdio.h>
int main(void) {
  char buffer[64] = "";
  FILE *file = tmpfile();
  setvbuf(file, buffer, _IOFBF, 64);
  int set = buffer[40] != 0; // <- here
  return fclose(file) + set;
}
