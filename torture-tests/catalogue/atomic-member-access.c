// expect: undefined atomic-member-access
struct point { int x, y; };
_Atomic struct point shared;

int main(void) {
  _Atomic struct point copy = shared;
  return copy.x; // <- here
}
