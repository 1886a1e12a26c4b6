// expect: undefined uninitialized-read
int main(void) {
  int prices[3] = {1, 2, 3};
  int total;
  for (int i = 0; i < 3; i++)
    total += prices[i]; // <- here
  return total != 6;
}
