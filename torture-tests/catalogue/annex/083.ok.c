// expect: exit 0
static int pair[2] = {0};
int main(void) { return pair[0]; }
