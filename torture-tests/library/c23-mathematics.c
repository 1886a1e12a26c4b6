// flags: -std=c23
// expect: exit 0 stdout "0 -0 -1 0.5 0 -1 1 inf -inf -0 nan\n1 0.5 0.25 -0.75 7 999 3 2 0.5 -inf 0\n0 -0 nan 1 -3 2 0x1.000002p+0 -4.94066e-324 inf\n"
#include <stdio.h>
#include <tgmath.h>
int main(void) {
  printf("%g %g %g %g %g %g ", sinpi(1e300), sinpi(-3), sinpi(1.5), sinpi(1. / 6), cospi(.5), cospi(3));
  printf("%g %g %g %g %g\n", tanpi(.25), tanpi(.5), tanpi(1.5), tanpi(1), fabs(sinpi(INFINITY)));
  printf("%g %g %g %g %.17g %.17g ", acospi(-1), asinpi(1), atanpi(1), atan2pi(-1, -1), exp2m1(3), exp10m1(3));
  printf("%g %g %g %g %g\n", log2p1(7), log10p1(99), rsqrt(4), rsqrt(-0.), rsqrt(INFINITY));
  printf("%g %g %g %g ", fmaximum(-0., 0.), fminimum(0., -0.), fmaximum(1, NAN), fmaximum_num(NAN, 1));
  printf("%g %g %a %g %g\n", fmaximum_mag(2, -3), fminimum_mag_num(2, -3), nextup(1.f), nextdown(0), nextup(INFINITY));
}
