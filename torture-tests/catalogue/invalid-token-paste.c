// expect: undefined invalid-token-paste
#define FIELD(object, name) object.##name
int main(void) {
  struct { int x; } point = {0};
  return FIELD(point, x); // <- here
}
