// expect: undefined restrict-violation
static void copy(int *restrict to, const int *restrict from, int count) {
  for (int i = 0; i < count; i++)
    to[i] = from[i]; // <- here
}
int main(void) {
  int values[4] = {1, 2, 3, 4};
  copy(values + 1, values, 2);
  return 0;
}
