// expect: exit 0
static int half(int x) { return x / 2; }
int main(void) {
  void (*erased)(void) = (void (*)(void))half;
  return ((int (*)(int))erased)(0);
}
