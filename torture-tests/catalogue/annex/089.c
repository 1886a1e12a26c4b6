// flags: -pedantic-errors
// expect: undefined incomplete-object
static int table[]; // <- here
int main(void) { return table[0]; }
