// expect: undefined incompatible-call
static int is_negative(const int *value) { return *(const int *)value < 0; }
int main(void) {
  int one = 1;
  int (*test)(const void *) = (int (*)(const void *))is_negative;
  return test(&one); // <- here
}
