// flags: -pedantic-errors
// expect: undefined no-named-members
struct marker {}; // <- here

int main(void) {
  return 0;
}
