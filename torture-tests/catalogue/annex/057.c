// flags: -pedantic-errors
// expect: undefined invalid-constant-expression
static const int width = 4;
static double area = width * 0.5; // <- here
int main(void) { return area != 2; }
