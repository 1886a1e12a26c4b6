// flags: --strict-unions
// expect: undefined inactive-union-member
int main(void) {
  union { long wide; short narrow; } u;
  u.wide = 1;
  short *narrow = &u.narrow;
  *narrow = 0; // <- here
  return u.narrow;
}
