// expect: undefined invalid-identifier-character
int main(void) {
  int \u0301 = 0; // <- here
  return 0;
}
