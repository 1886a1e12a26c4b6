// expect: exit 0 stdout "0x1.5555555555556p-2 1 0 1 1 0\n"
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#pragma STDC FENV_ACCESS ON

int main(void) {
  volatile double one = 1, three = 3, result;
  fenv_t saved;
  fesetround(FE_UPWARD);
  result = one / three;
  printf("%a %g", result, rint(result));
  feholdexcept(&saved);
  printf(" %d", fetestexcept(FE_ALL_EXCEPT));
  result = one / (three - 3);
  feupdateenv(&saved);
  printf(" %d", fetestexcept(FE_ALL_EXCEPT) == (FE_INEXACT | FE_DIVBYZERO));
  fesetenv(FE_DFL_ENV);
  printf(" %d %d\n", fegetround() == FE_TONEAREST, fetestexcept(FE_ALL_EXCEPT));
}
