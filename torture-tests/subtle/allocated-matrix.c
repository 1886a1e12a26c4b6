// expect: exit 0
#include <stdlib.h>
int main(void) {
  int rows = 3, columns = 4, calls = 0;
  int (*grid)[columns] = malloc(rows * sizeof *grid);
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++) grid[i][j] = i;
  int *flat = (int *)grid;
  int failed = flat[11] != 2 || sizeof grid[calls++] != 4 * sizeof(int) || calls != 1;
  free(grid);
  return failed;
}
