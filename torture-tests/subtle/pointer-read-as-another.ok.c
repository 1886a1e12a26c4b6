// expect: exit 0
int main(void) {
  int object = 0, *pointer = &object;
  void **alias = (void *)&pointer;
  return *alias == 0;
}
