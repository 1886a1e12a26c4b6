// expect: exit 0
#include <stdio.h>
int main(void) {
  int used;
  sscanf("a", "a%n", &used);
}
