// expect: exit 0
int main(void) {
  int e\u0301 = 0;
  return 0;
}
