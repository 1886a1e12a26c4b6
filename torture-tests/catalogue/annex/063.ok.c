// expect: exit 0
struct point { int x, y; };
static void inner(void) { struct point { int x, y; } own; }
struct point origin;
int main(void) { return 0; }
