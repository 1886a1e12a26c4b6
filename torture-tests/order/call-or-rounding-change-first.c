// expect: exit 0
// expect: exit 1
#include <fenv.h>
#pragma STDC FENV_ACCESS ON
int rounds_up(double one) { return one / 3 > 0x1.5555555555555p-2; }
int upward(void) { return fesetround(FE_UPWARD); }
int main(void) { return rounds_up(1) + upward(); }
