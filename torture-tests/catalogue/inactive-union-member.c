// expect: undefined inactive-union-member
union number { float real; unsigned bits; };
static unsigned bits_of(unsigned *bits) {
  return *bits; // <- here
}
int main(void) {
  union number n;
  n.real = 1.0f;
  return bits_of(&n.bits) != 0x3f800000;
}
