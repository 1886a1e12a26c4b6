// flags: -pedantic-errors
// expect: undefined pasted-character-name
#define JOIN(a, b) a##b
int main(void) {
  int JOIN(\, u00e9) = 0; // <- here
  return \u00e9;
}
