// expect: exit 0
static int sum(int count) {
  if (count == 0) return 0;
  int partial[count];
  return sizeof partial > 0;
}
int main(void) { return sum(0); }
