// flags: -pedantic-errors
// expect: undefined invalid-constant-expression
static int table[2];
static long address = (long)table; // <- here
int main(void) { return table[0]; }
