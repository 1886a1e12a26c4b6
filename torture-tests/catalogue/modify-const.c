// expect: undefined modify-const
static void reset(const int *value) {
  *(int *)value = 0; // <- here
}
int main(void) {
  const int limit = 10;
  reset(&limit);
  return limit;
}
