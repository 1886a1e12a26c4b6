// flags: -pedantic-errors
// expect: exit 0
int error_number;
int main(void) { return 0; }
