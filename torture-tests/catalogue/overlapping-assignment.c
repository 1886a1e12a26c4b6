// expect: undefined overlapping-assignment
struct pair { int first, second; };
union window {
  struct pair front;
  struct { int skipped; struct pair back; };
};
int main(void) {
  union window w = {.front = {1, 2}};
  w.back = w.front; // <- here
  return w.back.second != 2;
}
