// expect: undefined scan-result-overflow
#include <stdio.h>
int main(void) {
  int people;
  int fields = sscanf("8000000000", "%d", &people); // <- here
  return fields != 1;
}
