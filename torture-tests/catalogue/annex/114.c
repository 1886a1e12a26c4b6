// flags: -pedantic-errors
// expect: undefined suppressed-macro
int errno; // <- here
int main(void) { return 0; }
