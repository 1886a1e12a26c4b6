// expect: invalid
static int twice(x) { return 2 * x; } // <- here
int main(void) { return twice(0); }
