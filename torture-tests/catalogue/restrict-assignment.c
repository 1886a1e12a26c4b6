// expect: undefined restrict-assignment
static void clear(int *restrict start, int *restrict cursor) {
  cursor = start; // <- here
  *cursor = 0;
}
int main(void) {
  int first = 1, second = 2;
  clear(&first, &second);
  return first;
}
