// expect: exit 0
struct point { int x, y; };
static void draw(struct point at) {}
int main(void) { return 0; }
