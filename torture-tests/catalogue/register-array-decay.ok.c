// flags: -pedantic-errors
// expect: exit 0
int main(void) {
  int pair[2] = {0, 1};
  return pair[0];
}
