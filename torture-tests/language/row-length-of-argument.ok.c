// Only the definition's lengths count, and not the first of them.
// expect: exit 0
static int corner(int rows, int columns, int grid[][rows]);
int main(void) {
  int width = 4, grid[10][width];
  grid[2][3] = 0;
  return corner(3, width++, grid) || width != 5;
}
static int corner(int rows, int columns, int grid[rows][columns]) { return grid[rows - 1][columns - 1]; }
