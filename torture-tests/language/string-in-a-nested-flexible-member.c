// expect: exit 103
struct text { int length; char bytes[]; };
static struct { int kind; struct text text; } word = {1, {7, "abcdefg"}};
int main(void) { return word.text.bytes[6] + word.text.bytes[7]; }
