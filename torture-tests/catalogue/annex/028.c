// expect: invalid
int main(void) {
  int default = 0; // <- here
  return 0;
}
