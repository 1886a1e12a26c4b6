// expect: exit 0
#include <stdio.h>
int main(void) {
  long long people;
  int fields = sscanf("8000000000", "%lld", &people);
  return fields != 1;
}
