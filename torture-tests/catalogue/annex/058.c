// flags: -pedantic-errors
// expect: undefined invalid-constant-expression
static int table[2];
static const struct { int *start; } view = {table};
static int *second = &view.start[1]; // <- here
int main(void) { return *second; }
