// expect: exit 0
static volatile int ready;
static int poll_once(volatile int *flag) {
  return *flag;
}
int main(void) { return poll_once(&ready); }
