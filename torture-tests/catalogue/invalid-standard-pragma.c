// flags: -pedantic-errors
// expect: undefined invalid-standard-pragma
#pragma STDC FP_CONTRACT off // <- here
int main(void) { return 0; }
