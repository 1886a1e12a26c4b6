// flags: -pedantic-errors
// expect: undefined invalid-initializer
int main(void) {
  int count = {{0}}; // <- here
  return count;
}
