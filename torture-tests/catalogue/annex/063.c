// expect: undefined incomplete-object
struct point;
static void inner(void) { struct point { int x, y; } own; }
struct point origin; // <- here
int main(void) { return 0; }
