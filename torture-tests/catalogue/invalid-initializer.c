// expect: undefined invalid-initializer
int main(void) {
  int counts[4] = 0; // <- here
  return counts[3];
}
