// expect: undefined null-for-nonnull
__attribute__((nonnull(1))) static int has(const int *item) { return item != 0; }
int main(void) {
  const int *missing = 0;
  return has(missing); // <- here
}
