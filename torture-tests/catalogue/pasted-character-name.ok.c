// flags: -pedantic-errors
// expect: exit 0
#define JOIN(a, b) a##b
int main(void) {
  int JOIN(caf, \u00e9) = 0;
  return caf\u00e9;
}
