// expect: undefined division-by-zero
// expect: diverges
int divisor;
int spin(void) {
  for (;;) {}
}
int main(void) { return 6 / divisor + spin(); } // <- here
