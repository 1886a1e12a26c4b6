// expect: undefined out-of-bounds
int main(void) {
  int values[4];
  int *end = values + 5; // <- here
  return end == values;
}
