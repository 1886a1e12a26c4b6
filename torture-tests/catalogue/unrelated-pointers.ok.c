// expect: exit 0
int main(void) {
  int first[4], second[4];
  int *cursor = first + 1;
  return cursor < first;
}
