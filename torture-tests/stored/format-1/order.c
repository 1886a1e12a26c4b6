static int cell = 4, *cursor = &cell;
static int detach(void) { cursor = 0; return 0; }
int main(void) {
  return *cursor + detach();
}
