// expect: undefined float-conversion-overflow
static unsigned char to_byte(double level) {
  return level * 256; // <- here
}

int main(void) {
  return to_byte(1.0) != 255;
}
