// expect: undefined predefined-macro-changed
#define __FILE__ "main.c" // <- here
int main(void) { return __FILE__[0] != 'm'; }
