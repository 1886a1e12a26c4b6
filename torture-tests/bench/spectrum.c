// A fast Fourier transform of floats, with restricted pointers, variable length arrays and <math.h>.
#include <math.h>
#include <stdio.h>
#ifndef SCALE
#define SCALE 100
#endif
enum { POINTS = 1024 };
static void transform(int count, float *restrict real, float *restrict imaginary) {
  for (int i = 1, j = 0; i < count; i++) {
    int bit = count >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    float held = real[i];
    real[i] = real[j], real[j] = held;
  }
  for (int half = 1; half < count; half *= 2)
    for (int k = 0; k < half; k++) {
      float c = (float)cos(3.141592653589793 * k / half), s = (float)-sin(3.141592653589793 * k / half);
      for (int low = k; low < count; low += 2 * half) {
        float x = real[low + half] * c - imaginary[low + half] * s, y = real[low + half] * s + imaginary[low + half] * c;
        real[low + half] = real[low] - x, imaginary[low + half] = imaginary[low] - y;
        real[low] += x, imaginary[low] += y;
      }
    }
}
static int loudest(int count, int pitch) {
  float real[count], imaginary[count];
  for (int i = 0; i < count; i++) real[i] = (float)(i * pitch % count) / (float)count - 0.5f, imaginary[i] = 0;
  transform(count, real, imaginary);
  int best = 1;
  for (int i = 2; i < count / 2; i++)
    if (sqrtf(real[i] * real[i] + imaginary[i] * imaginary[i]) > 1.01f * hypotf(real[best], imaginary[best])) best = i;
  return best;
}
int main(void) {
  int total = 0;
  for (int pass = 0; pass < SCALE / 2; pass++) total += loudest(POINTS, 1 + 2 * (pass % 100));
  printf("%d\n", total);
}
