// expect: undefined qualified-void-parameter
static int zero(const void) { // <- here
  return 0;
}

int main(void) {
  return zero();
}
