// expect: exit 0
int main(void) {
  int fallback = 0;
  return 0;
}
