// expect: undefined non-volatile-access
static volatile int ready;
static int poll_once(int *flag) {
  return *flag; // <- here
}
int main(void) { return poll_once((int *)&ready); }
