// expect: undefined strict-aliasing
#include <stdlib.h>
struct shape { int kind; };
struct circle { struct shape base; float radius; };
struct square { struct shape base; int side; };
int main(void) {
  struct circle *circle = malloc(sizeof *circle);
  circle->base.kind = 0;
  circle->radius = 1;
  struct square copy = *(struct square *)circle; // <- here
  free(circle);
  return copy.base.kind;
}
