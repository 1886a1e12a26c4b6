// expect: invalid
struct point;
static void draw(struct point at) {} // <- here
int main(void) { return 0; }
