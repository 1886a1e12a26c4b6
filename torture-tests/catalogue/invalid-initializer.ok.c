// expect: exit 0
int main(void) {
  int counts[4] = {0};
  return counts[3];
}
