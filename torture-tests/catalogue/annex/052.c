// expect: undefined invalid-shift
int main(void) {
  int one = 1;
  return (one << 31) == 0; // <- here
}
