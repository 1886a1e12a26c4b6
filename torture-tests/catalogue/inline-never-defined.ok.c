// flags: -pedantic-errors
// expect: exit 0
int twice(int n);

int main(void) {
  return 0;
}
