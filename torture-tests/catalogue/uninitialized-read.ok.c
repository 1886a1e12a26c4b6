// expect: exit 0
int main(void) {
  int prices[3] = {1, 2, 3};
  int total = 0;
  for (int i = 0; i < 3; i++)
    total += prices[i];
  return total != 6;
}
