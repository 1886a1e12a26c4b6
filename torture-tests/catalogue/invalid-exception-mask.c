// expect: undefined invalid-exception-mask
#include <fenv.h>
#pragma STDC FENV_ACCESS ON

int main(void) {
  return fetestexcept(~FE_INEXACT); // <- here
}
