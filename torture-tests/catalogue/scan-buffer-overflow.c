// expect: undefined scan-buffer-overflow
#include <stdio.h>
int main(void) {
  char name[8];
  int fields = sscanf("Bartholomew", "%s", name); // <- here
  return fields != 1;
}
