// flags: -pedantic-errors
// expect: exit 0
static int table[2];
static int *address = table;
int main(void) { return table[0]; }
