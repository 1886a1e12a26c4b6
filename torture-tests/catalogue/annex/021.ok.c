// expect: exit 0
int main(void) {
  unsigned char byte = 1;
  unsigned char copy = byte;
  return 0;
}
