// expect: undefined division-by-zero
// expect: exit 7
int divisor;
int share(void) { return 6 / divisor; } // <- here
int main(void) { return share() + (divisor = 1); }
