// flags: -pedantic-errors
// expect: undefined reserved-identifier
int abs(int n) { // <- here
  return n < 0 ? -n : n;
}

int main(void) {
  return abs(0);
}
