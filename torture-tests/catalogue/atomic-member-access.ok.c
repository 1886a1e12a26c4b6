// expect: exit 0
struct point { int x, y; };
_Atomic struct point shared;

int main(void) {
  struct point copy = shared;
  return copy.x;
}
