// expect: undefined incompatible-call
static int first(int count) { return count; }
int main(void) {
  int (*variadic)(int, ...) = (int (*)(int, ...))first;
  return variadic(0, 1, 2); // <- here
}
