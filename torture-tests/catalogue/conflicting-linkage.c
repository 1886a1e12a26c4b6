// expect: undefined conflicting-linkage
int twice(int n);

static int twice(int n) { // <- here
  return 2 * n;
}

int main(void) {
  return twice(0);
}
