// flags: -pedantic-errors
// expect: exit 0
enum { limit = 10 };
static int remaining = limit;

int main(void) {
  return remaining - 10;
}
