// expect: exit 0
#include <stdlib.h>
struct shape { int kind; };
struct circle { struct shape base; float radius; };
struct square { struct shape base; int side; };
int main(void) {
  struct circle *circle = malloc(sizeof *circle);
  *circle = (struct circle){{1}, 2};
  struct shape *shape = &circle->base;
  int size = ((struct circle *)shape)->radius;
  free(circle);
  return size != 2;
}
