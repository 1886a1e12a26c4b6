// expect: undefined mismatched-generic-argument
#include <tgmath.h>
int main(void) {
  long exponent;
  frexp(8.0f, &exponent); // <- here
  return exponent != 4;
}
