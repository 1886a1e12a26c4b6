// expect: exit 0
#include <fenv.h>
#pragma STDC FENV_ACCESS ON

int main(void) {
  fexcept_t saved;
  fegetexceptflag(&saved, FE_ALL_EXCEPT);
  return fesetexceptflag(&saved, FE_OVERFLOW | FE_INEXACT);
}
