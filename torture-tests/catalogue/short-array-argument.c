// expect: undefined short-array-argument
static int first(const int row[static 4]) { // <- here
  return row[0];
}
int main(void) {
  int row[3] = {0};
  return first(row);
}
