// expect: undefined strict-aliasing
int main(void) {
  int object = 0, *pointer = &object;
  float **alias = (void *)&pointer;
  return *alias == 0; // <- here
}
