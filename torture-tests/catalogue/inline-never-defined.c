// flags: -pedantic-errors
// expect: undefined inline-never-defined
inline int twice(int n); // <- here

int main(void) {
  return 0;
}
