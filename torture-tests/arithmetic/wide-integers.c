// expect: exit 0 stdout "8748534153485358512 3994760a4b3a0ec3 9007199254740993 -1317624576693539254 1152921642045800448\n"
#include <stdio.h>

int main(void) {
  unsigned long long x = 88172645463325252u;
  x ^= x << 13, x ^= x >> 7, x ^= x << 17;
  unsigned __int128 square = (unsigned __int128)x * x;
  long long edge = 9007199254740991;
  printf("%llu %llx %lld %lld %.0f\n", x, (unsigned long long)(square >> 64), edge + 2, -edge * 1024 / 7,
         (float)0x1000001000000001);
}
