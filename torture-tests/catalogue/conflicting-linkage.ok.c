// expect: exit 0
static int twice(int n);

static int twice(int n) {
  return 2 * n;
}

int main(void) {
  return twice(0);
}
