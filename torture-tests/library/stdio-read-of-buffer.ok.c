// expect: exit 0
#include <stdio.h>
int main(void) {
  char buffer[64] = "";
  FILE *file = tmpfile();
  setvbuf(file, buffer, _IOFBF, 32);
  int set = buffer[40] != 0;
  return fclose(file) + set;
}
