// Only a null pointer that is written as a constant makes a hand-made offsetof.
// expect: undefined null-dereference
struct pair { int first, second; };
int main(void) {
  struct pair *none = 0;
  return (unsigned long)&none->second != 4; // <- here
}
