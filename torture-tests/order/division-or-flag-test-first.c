// expect: exit 0
// expect: exit 1
#include <fenv.h>
#pragma STDC FENV_ACCESS ON
int main(void) {
  double zero = 0;
  return (1 / zero < 0) + (fetestexcept(FE_DIVBYZERO) != 0);
}
