// flags: -pedantic-errors
// expect: exit 0
int math_errors = 1;
int main(void) { return 0; }
