// expect: undefined array-length-mismatch
static int corner(int size, int grid[size][size]);
int main(void) {
  int grid[10][10] = {0};
  return corner(3, grid); // <- here
}
static int corner(int size, int grid[size][size]) { return grid[size - 1][size - 1]; }
