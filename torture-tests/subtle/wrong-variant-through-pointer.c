// expect: undefined inactive-union-member
#include <stdlib.h>
struct value { int tag; union { struct { long whole; } integer; struct { double real; } floating; } as; };
static int is_zero(const long *number) {
  return *number == 0; // <- here
}
int main(void) {
  struct value *v = malloc(sizeof *v);
  v->as.floating.real = 0;
  int zero = is_zero(&v->as.integer.whole);
  free(v);
  return !zero;
}
