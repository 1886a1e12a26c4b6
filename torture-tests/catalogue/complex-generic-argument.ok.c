// expect: exit 0
#include <tgmath.h>

int main(void) {
  double complex z = 2.5 + 1.0 * I;
  return floor(creal(z)) != 2;
}
