// flags: -pedantic-errors
// expect: undefined invalid-constant-expression
enum { HALF = (int)(9 * 0.5) }; // <- here
int main(void) { return HALF != 4; }
