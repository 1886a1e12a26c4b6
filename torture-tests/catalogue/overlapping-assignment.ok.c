// expect: exit 0
struct pair { int first, second; };
union window {
  struct pair front;
  struct { int skipped; struct pair back; };
};
int main(void) {
  union window w = {.front = {1, 2}};
  struct pair copy = w.front;
  w.back = copy;
  return w.back.second != 2;
}
