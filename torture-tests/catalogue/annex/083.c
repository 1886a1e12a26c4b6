// expect: undefined invalid-initializer
static int pair[2] = 0; // <- here
int main(void) { return pair[0]; }
