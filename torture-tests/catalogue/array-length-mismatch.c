// expect: undefined array-length-mismatch
int main(void) {
  int columns = 4;
  int grid[2][3] = {{0}};
  int (*row)[columns] = grid; // <- here
  return row[0][0];
}
