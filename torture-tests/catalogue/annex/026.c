// expect: undefined incompatible-call
static int half(int x) { return x / 2; }
int main(void) {
  void (*erased)(void) = (void (*)(void))half;
  return ((long (*)(int))erased)(0); // <- here
}
