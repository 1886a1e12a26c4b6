// expect: exit 0
union number { float real; unsigned bits; };
static unsigned bits_of(union number *n) {
  return n->bits;
}
int main(void) {
  union number n;
  n.real = 1.0f;
  return bits_of(&n) != 0x3f800000;
}
