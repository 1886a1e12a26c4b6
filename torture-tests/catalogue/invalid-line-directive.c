// expect: undefined invalid-line-directive
#line 2147483648 // <- here
int main(void) { return __LINE__ < 0; }
