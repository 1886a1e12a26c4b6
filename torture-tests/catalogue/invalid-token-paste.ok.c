// expect: exit 0
#define FIELD(object, name) object.name
int main(void) {
  struct { int x; } point = {0};
  return FIELD(point, x);
}
