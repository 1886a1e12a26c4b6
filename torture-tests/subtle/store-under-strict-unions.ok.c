// flags: --strict-unions
// expect: exit 0
int main(void) {
  union { long wide; short narrow; } u;
  u.narrow = 1;
  short *narrow = &u.narrow;
  *narrow = 0;
  return u.narrow;
}
