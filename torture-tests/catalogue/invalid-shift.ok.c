// expect: exit 0
static unsigned long long bit(int index) {
  return 1ull << index;
}

int main(void) {
  return bit(40) != 0x10000000000;
}
