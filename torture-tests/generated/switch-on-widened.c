// expect: exit 3
// The value has 32 bits, and most cases are above the greatest `long long`.
static int classify(unsigned number) {
  switch ((unsigned long long)number) {
  case 1: return 1;
  case 1000: return 2;
  case -2000ull: return 3;
  case -3ull: return 4;
  case -1ull: return 5;
  }
  return 0;
}
int main(void) { return classify(1) + classify(1000) + classify(-1u); }
