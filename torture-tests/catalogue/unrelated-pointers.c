// expect: undefined unrelated-pointers
int main(void) {
  int first[4], second[4];
  int *cursor = second + 1;
  return cursor < first; // <- here
}
