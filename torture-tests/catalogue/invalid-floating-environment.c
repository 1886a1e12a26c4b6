// expect: undefined invalid-floating-environment
#include <fenv.h>
#pragma STDC FENV_ACCESS ON

static fenv_t saved;

int main(void) {
  fesetround(FE_UPWARD);
  return fesetenv(&saved); // <- here
}
