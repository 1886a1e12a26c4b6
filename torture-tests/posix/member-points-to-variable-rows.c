// The length is that at the declaration of the member.
// expect: exit 17
int main(void) {
  int n = 3, grid[2][n];
  struct view { int (*rows)[n]; };
  n = 100;
  struct view view = {grid};
  view.rows[1][2] = 5;
  return grid[1][2] + sizeof *view.rows;
}
