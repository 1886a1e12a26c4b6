// expect: undefined invalid-shift
static unsigned long long bit(int index) {
  return 1 << index; // <- here
}

int main(void) {
  return bit(40) != 0x10000000000;
}
