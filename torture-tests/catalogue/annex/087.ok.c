// expect: exit 0
static int first(int count, ...) { return count; }
int main(void) {
  int (*variadic)(int, ...) = (int (*)(int, ...))first;
  return variadic(0, 1, 2);
}
