// expect: exit 0
#include <fenv.h>
#pragma STDC FENV_ACCESS ON

static fenv_t saved;

int main(void) {
  fegetenv(&saved);
  fesetround(FE_UPWARD);
  return fesetenv(&saved);
}
