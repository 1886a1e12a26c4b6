// flags: -pedantic-errors
// expect: undefined missing-final-newline
int main(void) {
  return 0;
} // <- here