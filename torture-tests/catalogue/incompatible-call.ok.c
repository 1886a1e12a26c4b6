// expect: exit 0
static int is_negative(const void *value) { return *(const int *)value < 0; }
int main(void) {
  int one = 1;
  int (*test)(const void *) = (int (*)(const void *))is_negative;
  return test(&one);
}
