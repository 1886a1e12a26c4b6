// flags: -pedantic-errors
// expect: undefined unevaluated-array-length
int main(void) {
  int n = 2;
  int grid[2][2] = {{0, 1}, {2, 3}};
  return **(n > 1 ? (int (*)[n])grid : (int (*)[n])grid + 1); // <- here
}
