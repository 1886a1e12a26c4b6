// expect: undefined unreachable-reached
static int sign(int value) {
  if (value > 0) return 1;
  if (value < 0) return -1;
  __builtin_unreachable(); // <- here
}
int main(void) { return sign(0); }
