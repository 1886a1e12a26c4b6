// expect: exit 0
#include <stdlib.h>
struct value { int tag; union { struct { long whole; } integer; struct { double real; } floating; } as; };
static int is_zero(const double *number) {
  return *number == 0;
}
int main(void) {
  struct value *v = malloc(sizeof *v);
  v->as.floating.real = 0;
  int zero = is_zero(&v->as.floating.real);
  free(v);
  return !zero;
}
