// expect: exit 0
static int sign(int value) {
  if (value > 0) return 1;
  if (value < 0) return -1;
  if (value == 0) return 0;
  __builtin_unreachable();
}
int main(void) { return sign(0); }
