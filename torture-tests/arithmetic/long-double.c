// expect: exit 0 stdout "0.333333333333333333342 0xa.aaaaaaaaaaaaaabp-5 1 2.718281828459045235 5.94866e+4931\n"
#include <float.h>
#include <math.h>
#include <stdio.h>

int main(void) {
  long double third = 1.0L / 3;
  printf("%.21Lg %La %d %.18Lf %Lg\n", third, third, 1 + LDBL_EPSILON > 1, expl(1), LDBL_MAX / 2);
}
