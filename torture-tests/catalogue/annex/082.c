// expect: undefined invalid-initializer
struct point { int x, y; };
int main(void) {
  struct point origin = 0; // <- here
  return origin.x;
}
