// expect: exit 0
int main(void) {
  int values[4];
  int *end = values + 4;
  return end == values;
}
