// expect: exit 0
static int twice(x) int x; { return 2 * x; }
int main(void) { return twice(0); }
