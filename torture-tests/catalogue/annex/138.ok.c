// flags: -pedantic-errors
// expect: exit 0
void end_list(void *list) {}
int main(void) { return 0; }
