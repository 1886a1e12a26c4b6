// expect: exit 0
static int add(a, b) int a, b; { return a + b; }
int main(void) {
  return add(0, 0);
}
