// expect: exit 0
int main(void) {
  int a\u00d8b = 6;
  return 0;
}
