// expect: exit 0
#line 2147483647
int main(void) { return __LINE__ < 0; }
