// flags: -pedantic-errors
// expect: exit 0
#define TWICE(n) (2 * (n))
int main(void) {
#ifdef EXTRA
  return TWICE(0 + EXTRA);
#else
  return TWICE(0);
#endif
}
