// expect: undefined division-by-zero
// expect: exit 6
int main(void) {
  int divisor = 0;
  int list[] = {6 / divisor, divisor = 1}; // <- here
  return list[0];
}
