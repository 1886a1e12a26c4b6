// flags: -pedantic-errors
// expect: exit 0
static int table[2];
static const struct { int *start; } view = {table};
static int *second = &table[1];
int main(void) { return *second; }
