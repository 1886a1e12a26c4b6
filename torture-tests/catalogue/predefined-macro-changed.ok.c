// expect: exit 0
#line 1 "main.c"
int main(void) { return __FILE__[0] != 'm'; }
