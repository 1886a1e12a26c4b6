// flags: -pedantic-errors
// expect: exit 0
enum { width = 4 };
static double area = width * 0.5;
int main(void) { return area != 2; }
