// flags: -pedantic-errors
// expect: exit 0
static int table[1];
int main(void) { return table[0]; }
