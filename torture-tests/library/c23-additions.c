// flags: -std=c23
// expect: exit 0 stdout "8 0.33 1.5e+00 1 1 0.125\n"
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
int main(void) {
  char cut[5], whole[16];
  int length = strfromd(cut, sizeof cut, "%f", 1.0 / 3);
  strfroml(whole, sizeof whole, "%.1e", 1.5L);
  void *block = aligned_alloc(64, 128);
  struct timespec resolution;
  timespec_getres(&resolution, TIME_UTC);
  printf("%d %s %s %d %ld %g\n", length, cut, whole, memalignment(block) >= 64, resolution.tv_nsec, __builtin_powi(2, -3));
  free_aligned_sized(block, 64, 128);
  free_sized(malloc(3), 3);
}
