// expect: exit 0
int main(void) {
  int grid[2][3] = {{1, 2, 3}, {4, 5, 6}}, total = 0;
  for (int i = 0; i < 6; i++)
    total += grid[i / 3][i % 3];
  return total != 21;
}
