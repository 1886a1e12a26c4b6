// flags: -pedantic-errors
// expect: exit 0
struct marker { char unused; };

int main(void) {
  return 0;
}
