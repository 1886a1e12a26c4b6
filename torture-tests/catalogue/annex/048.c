// expect: undefined unrelated-pointers
int main(void) {
  char first[4], second[4];
  return second - first; // <- here
}
