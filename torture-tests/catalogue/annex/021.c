// expect: undefined uninitialized-read
int main(void) {
  unsigned char byte;
  unsigned char copy = byte; // <- here
  return 0;
}
