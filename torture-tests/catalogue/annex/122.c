// flags: -pedantic-errors
// expect: undefined suppressed-macro
int math_errhandling = 1; // <- here
int main(void) { return 0; }
