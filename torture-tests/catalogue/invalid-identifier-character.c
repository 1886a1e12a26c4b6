// expect: undefined invalid-identifier-character
int main(void) {
  int a\u00d7b = 6; // <- here
  return 0;
}
