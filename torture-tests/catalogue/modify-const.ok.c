// expect: exit 0
static void reset(const int *value) {
  *(int *)value = 0;
}
int main(void) {
  int limit = 10;
  reset(&limit);
  return limit;
}
