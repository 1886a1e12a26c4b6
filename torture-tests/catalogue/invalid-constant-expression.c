// flags: -pedantic-errors
// expect: undefined invalid-constant-expression
static const int limit = 10;
static int remaining = limit; // <- here

int main(void) {
  return remaining - 10;
}
