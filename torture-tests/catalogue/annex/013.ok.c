// expect: exit 0
int main(void) {
  _Alignas(short) short flags[1];
  *(short *)flags = 0x0202;
}
