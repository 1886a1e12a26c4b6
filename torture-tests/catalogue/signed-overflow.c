// expect: undefined signed-overflow
static int midpoint(int low, int high) {
  return (low + high) / 2; // <- here
}

int main(void) {
  return midpoint(2000000000, 2100000000) != 2050000000;
}
