// expect: undefined use-after-scope
static int *counter(void) {
  int count = 0;
  return &count;
}
int main(void) {
  return *counter(); // <- here
}
