// expect: undefined misaligned-pointer
// An array of characters may start anywhere, so no offset in it is known to suit an `int`.
int main(void) {
  char bytes[8];
  int *p = (int *)(bytes + 3); // <- here
  return !p;
}
