// expect: exit 0
static void clear(int *restrict start, int *cursor) {
  cursor = start;
  *cursor = 0;
}
int main(void) {
  int first = 1, second = 2;
  clear(&first, &second);
  return first;
}
