// expect: exit 0
#include <stdio.h>
int main(void) {
  char name[8];
  int fields = sscanf("Bartholomew", "%7s", name);
  return fields != 1;
}
