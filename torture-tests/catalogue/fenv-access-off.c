// expect: undefined fenv-access-off
#include <fenv.h>
#pragma STDC FENV_ACCESS OFF
int main(void) {
  return fetestexcept(FE_OVERFLOW); // <- here
}
