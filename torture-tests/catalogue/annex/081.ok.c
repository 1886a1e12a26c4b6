// flags: -pedantic-errors
// expect: exit 0
int main(void) {
  int count = {0};
  return count;
}
