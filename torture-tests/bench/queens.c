// Backtracking over a board that a global pointer leads to.
#include <stdio.h>
#include <stdlib.h>
#ifndef SCALE
#define SCALE 100
#endif
enum { N = 8 };
static int *columns;
static int is_safe(int row, int column) {
  for (int earlier = 0; earlier < row; earlier++) {
    int apart = columns[earlier] - column;
    if (apart == 0 || apart == row - earlier || apart == earlier - row) return 0;
  }
  return 1;
}
static int place(int row) {
  if (row == N) return 1;
  int found = 0;
  for (int column = 0; column < N; column++) {
    if (!is_safe(row, column)) continue;
    columns[row] = column;
    found += place(row + 1);
  }
  return found;
}
int main(void) {
  int total = 0;
  columns = malloc(N * sizeof *columns);
  for (int pass = 0; pass < SCALE; pass++) total += place(0);
  free(columns);
  printf("%d\n", total);
}
