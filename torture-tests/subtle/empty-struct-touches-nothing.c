// expect: exit 0
struct nothing {};
int main(void) {
  char bytes[3] = {1, 0, 1};
  *(struct nothing *)(bytes + 1) = *(struct nothing *)bytes;
  return bytes[1];
}
