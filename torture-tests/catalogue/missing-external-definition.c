// flags: -pedantic-errors
// expect: undefined missing-external-definition
inline int twice(int n) {
  return 2 * n;
}

int main(void) {
  return twice(0); // <- here
}
