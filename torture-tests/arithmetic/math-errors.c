// expect: exit 0 stdout "-nan domain,-inf range,0 range,1.41421 fine,-1 1 1 0\n"
#include <errno.h>
#include <math.h>
#include <stdio.h>

static void show(double result) {
  printf("%g %s,", result, errno == EDOM ? "domain" : errno == ERANGE ? "range" : "fine");
  errno = 0;
}

int main(void) {
  double zero = 0;
  show(sqrt(zero - 1));
  show(log(zero));
  show(exp(zero - 1000));
  show(pow(zero + 2, 0.5));
  printf("%d %d %d %d\n", isinf(-1 / zero), (isnan)(zero / zero), fpclassify(1e-40f) == FP_SUBNORMAL, isless(NAN, zero));
}
