// flags: -pedantic-errors
// expect: undefined register-array-decay
int main(void) {
  register int pair[2] = {0, 1};
  return pair[0]; // <- here
}
