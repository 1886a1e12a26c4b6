// expect: exit 0
int main(void) {
  int columns = 3;
  int grid[2][3] = {{0}};
  int (*row)[columns] = grid;
  return row[0][0];
}
