// expect: exit 0 stdout "02 02 02 "
// No value matches a case that has only its low 64 bits.
#include <stdio.h>
static int above(int number) {
  switch ((__int128)number) {
  case (__int128)1 << 64: return 1;
  case -1: return 2;
  }
  return 0;
}
static int greatest(int number) {
  switch ((__int128)number) {
  case -1ull: return 1;
  case 5: return 2;
  }
  return 0;
}
int main(void) {
  printf("%d%d ", above(0), above(-1));
  for (int i = 0; i < 2; i++) printf("%d%d ", greatest(-1), greatest(5));
}
