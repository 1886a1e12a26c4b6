// flags: -pedantic-errors
// expect: exit 0
int magnitude(int n) {
  return n < 0 ? -n : n;
}

int main(void) {
  return magnitude(0);
}
