// expect: exit 0
#include <fenv.h>
#pragma STDC FENV_ACCESS ON
int main(void) {
  return fetestexcept(FE_OVERFLOW);
}
