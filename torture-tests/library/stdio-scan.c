// expect: exit 0 stdout "3: 31 15 -9 12\n3: 12 45 4294967295\n3: -1 0 9\n3: key-1]|va lue|10\n-1 -1 0 0\n2: 50 7\n5: 15 3 -inf 0.25 x\n2: 3.14 159\n2: -128 18446744073709551615\n2: grown 2\n2\n"
#include <stdio.h>
#include <stdlib.h>
int main(void) {
  int a = 0, b = 0, c = 0, n = 0, r;
  unsigned u;
  char s[16], t[16], ch;
  r = sscanf(" 0x1f 017 -9", "%i%i%i%n", &a, &b, &c, &n);
  printf("%d: %d %d %d %d\n", r, a, b, c, n);
  r = sscanf("12345 -1", "%2d%*1d%d%u", &a, &b, &u);
  printf("%d: %d %d %u\n", r, a, b, u);
  r = sscanf("ffffffff 09", "%x %i%d", &a, &b, &c);
  printf("%d: %d %d %d\n", r, a, b, c);
  r = sscanf("key-1]=va lue\nrest", "%[]a-z0-9-]=%[^\n]%c", s, t, &ch);
  printf("%d: %s|%s|%d\n", r, s, t, ch);
  printf("%d %d %d %d\n", sscanf("", "%d", &a), sscanf("  ", " x"), sscanf("y", "%d", &a), sscanf("-", "%d", &a));
  r = sscanf("50 % 7", "%d%%%d", &a, &b);
  printf("%d: %d %d\n", r, a, b);
  float f;
  double d, e;
  long double l;
  r = sscanf("1.5e1 0x1.8p1 -INFINITY .25x", "%f%lf%lg%Lf%c", &f, &d, &e, &l, &ch);
  printf("%d: %g %g %g %Lg %c\n", r, f, d, e, l, ch);
  r = sscanf("3.14159", "%4lf%d", &d, &a);
  printf("%d: %g %d\n", r, d, a);
  signed char tiny;
  unsigned long long huge;
  r = sscanf("-128 18446744073709551615", "%hhd%llu", &tiny, &huge);
  printf("%d: %d %llu\n", r, tiny, huge);
  char *word;
  r = sscanf("grown 2", "%2$ms %1$d", &a, &word);
  printf("%d: %s %d\n", r, word, a);
  free(word);
  char address[32];
  void *back;
  sprintf(address, "%p", (void *)&a);
  sscanf(address, "%p", &back);
  printf("%d\n", *(int *)back);
}
