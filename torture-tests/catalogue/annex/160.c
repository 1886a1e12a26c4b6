// expect: undefined invalid-format
#include <stdio.h>
int main(void) {
  int used;
  sscanf("a", "a%*n", &used); // <- here
}
