// flags: -pedantic-errors
// expect: exit 0
#pragma STDC FP_CONTRACT OFF
int main(void) { return 0; }
