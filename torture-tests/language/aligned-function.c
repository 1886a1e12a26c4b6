// expect: exit 64
static void entry(void) __attribute__((aligned(64)));
static void entry(void) {}
int main(void) { return __alignof__(entry); }
