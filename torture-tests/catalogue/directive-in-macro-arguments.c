// flags: -pedantic-errors
// expect: undefined directive-in-macro-arguments
#define TWICE(n) (2 * (n))
int main(void) {
  return TWICE(0
#ifdef EXTRA // <- here
               + EXTRA
#endif
  );
}
