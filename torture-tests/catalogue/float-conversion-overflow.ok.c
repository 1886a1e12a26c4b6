// expect: exit 0
static unsigned char to_byte(double level) {
  return level * 255.99;
}

int main(void) {
  return to_byte(1.0) != 255;
}
