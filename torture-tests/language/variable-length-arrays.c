// expect: exit 0
#include <assert.h>

static int corner(int rows, int columns, int grid[static rows][columns++]) {
  assert(sizeof *grid == (columns - 1) * sizeof(int));
  return grid[rows - 1][columns - 2];
}

int main(void) {
  int n = 2;
  typedef int row[++n];
  n = 10;
  row grid[2];
  assert(sizeof grid == 6 * sizeof(int));
  grid[1][2] = 7;
  assert(corner(2, 3, grid) == 7);

  int i = 0;
  assert(sizeof grid[i++] == 3 * sizeof(int) && i == 1);
  assert(sizeof(char[i++][2]) == 2 && i == 2);
  assert(((int (*)[i++])grid)[2][1] == 7 && i == 3);
  __typeof__(grid[0]) *second = grid + 1;
  assert(second - grid == 1 && (*second)[2] == 7);
}
