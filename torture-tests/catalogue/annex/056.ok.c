// flags: -pedantic-errors
// expect: exit 0
static int table[2];
static long *address = (long *)0;
int main(void) { return table[0]; }
