// expect: undefined block-scope-function-storage
static int zero(void) {
  return 0;
}

int main(void) {
  static int zero(void); // <- here
  return zero();
}
