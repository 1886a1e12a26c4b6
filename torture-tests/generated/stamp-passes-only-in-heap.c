// flags: --strict-unions
// expect: undefined inactive-union-member
#include <stdlib.h>
#include <string.h>
union { int i; float f; } u;
static void set_float(float *p) { *p = 1; }
static void set_int(int *p) { *p = 1; } // <- here
int main(void) {
  void *heap = malloc(sizeof u);
  for (int i = 0; i < 3; i++) { set_float(heap); set_int(heap); }
  memset(&u, 0, sizeof u);
  set_int(&u.i);
  memset(&u, 0, sizeof u);
  set_float(&u.f);
  set_int(&u.i);
}
