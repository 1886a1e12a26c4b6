// expect: undefined float-conversion-overflow
int main(void) {
  struct { unsigned level : 3; } s = {7.9};
  s.level -= 0.5;
  s.level = s.level + 2.0; // <- here
  return s.level;
}
