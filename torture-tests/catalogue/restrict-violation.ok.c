// expect: exit 0
static void copy(int *restrict to, const int *restrict from, int count) {
  for (int i = 0; i < count; i++)
    to[i] = from[i];
}
int main(void) {
  int values[4] = {1, 2, 3, 4};
  copy(values + 2, values, 2);
  return 0;
}
