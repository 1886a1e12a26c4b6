// expect: undefined unsaved-exception-flags
#include <fenv.h>
#pragma STDC FENV_ACCESS ON

int main(void) {
  fexcept_t saved;
  fegetexceptflag(&saved, FE_OVERFLOW);
  return fesetexceptflag(&saved, FE_OVERFLOW | FE_INEXACT); // <- here
}
