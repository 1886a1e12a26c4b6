// flags: -pedantic-errors
// expect: exit 0
int main(void) {
  int n = 2;
  int grid[2][2] = {{0, 1}, {2, 3}};
  typedef int row[n];
  return **(n > 1 ? (row *)grid : (row *)grid + 1);
}
