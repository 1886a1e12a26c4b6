// expect: exit 0
static int midpoint(int low, int high) {
  return low + (high - low) / 2;
}

int main(void) {
  return midpoint(2000000000, 2100000000) != 2050000000;
}
