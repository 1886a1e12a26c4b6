// expect: undefined modify-const
// The pointer stays in the array, and the member that it selects does not.
struct __attribute__((may_alias)) pair { int a, b; };
struct { int numbers[2]; const int c; } s;
static void put(void *p) { ((struct pair *)p)->b = 1; } // <- here
int main(void) {
  for (int i = 0; i < 3; i++) put(s.numbers + i / 2);
}
