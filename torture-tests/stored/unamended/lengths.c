static int cells[2][3], calls;
static int count(void) { return ++calls; }
int main(void) {
  int n = 3, (*view)[n] = cells;
  if (view != cells) return 9;
  return count() < count();
}
