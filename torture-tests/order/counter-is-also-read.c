// expect: exit 0
// expect: exit 1
// expect: exit 2
static unsigned calls;
static int count(void) { calls++; return 0; }
static int peek(void) { return calls; }
int main(void) { return count() + peek() + count(); }
