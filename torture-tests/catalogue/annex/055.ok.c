// flags: -pedantic-errors
// expect: exit 0
enum { HALF = 9 / 2 };
int main(void) { return HALF != 4; }
