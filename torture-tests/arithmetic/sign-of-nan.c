// expect: exit 0 stdout "nan -nan -1 1 -nan nan\n"
// reference: too large, the orders of its operands make over 25,000 states
#include <math.h>
#include <stdio.h>

static double same(double x) { return x; }

int main(void) {
  double values[] = {NAN, -NAN};
  float narrow = values[1];
  printf("%g %g %g %d %Lg %g\n", values[0], same(values[1]), copysign(1, values[1]), signbit(narrow) != 0,
         (long double)narrow, fabs(values[1]));
}
