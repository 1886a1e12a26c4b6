// expect: undefined out-of-subobject
int main(void) {
  int grid[2][3] = {{1, 2, 3}, {4, 5, 6}}, total = 0;
  for (int i = 0; i < 6; i++)
    total += grid[0][i]; // <- here
  return total != 21;
}
