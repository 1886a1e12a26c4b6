// expect: undefined invalid-vla-size
static int sum(int count) {
  int partial[count]; // <- here
  return sizeof partial > 0;
}
int main(void) { return sum(0); }
