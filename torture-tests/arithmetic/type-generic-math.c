// expect: exit 0 stdout "4 8 8 16 4 -2 -0.2 5 0\n"
// flags: -std=c11 -pedantic-errors
#include <stdio.h>
#include <tgmath.h>

int main(void) {
  double complex root = sqrt(CMPLX(-4, -0.0));
  double complex ratio = (1 + 2 * I) / (3 - 4 * I);
  int exponent;
  printf("%zu %zu %zu %zu %zu ", sizeof sin(1.0f), sizeof sin(1), sizeof pow(2.0f, 3), sizeof fma(1, 2, 3.0L),
         sizeof frexp(1.0f, &exponent));
  printf("%g %g %g %g\n", cimag(root), creal(ratio), fabs(3 + 4 * I), cimag(1));
}
