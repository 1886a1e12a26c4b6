// expect: undefined complex-generic-argument
#include <tgmath.h>

int main(void) {
  double complex z = 2.5 + 1.0 * I;
  return floor(z) != 2; // <- here
}
