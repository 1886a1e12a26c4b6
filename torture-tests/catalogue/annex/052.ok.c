// expect: exit 0
int main(void) {
  int one = 1;
  return ((unsigned)one << 31) == 0;
}
