// expect: exit 0
static int first(const int row[static 4]) {
  return row[0];
}
int main(void) {
  int row[4] = {0};
  return first(row);
}
