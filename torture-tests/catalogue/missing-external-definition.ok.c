// flags: -pedantic-errors
// expect: exit 0
static inline int twice(int n) {
  return 2 * n;
}

int main(void) {
  return twice(0);
}
