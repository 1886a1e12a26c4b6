// flags: -std=c89
// expect: undefined invalid-shift
int main(void) {
  int count = 32;
  return 1 << count; /* // <- here */
}
