// expect: exit 0
static int zero(void) { return 0; }
int main(void) {
  int (*handler)(void) = zero;
  void *context = handler;
  return ((int (*)(void))context)();
}
