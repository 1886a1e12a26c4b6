// expect: exit 18
static int corner(int rows, int columns; int grid[rows][columns], int rows, int columns);
static int corner(int rows; int columns; int grid[rows][columns], int rows, int columns) {
  return grid[rows - 1][columns - 1] + sizeof *grid;
}
int main(void) {
  int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
  return corner(grid, 2, 3);
}
