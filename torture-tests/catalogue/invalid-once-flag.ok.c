// expect: exit 0
#include <threads.h>
static int squares[2];
static void fill(void) { squares[1] = 1; }
int main(void) {
  static once_flag filled = ONCE_FLAG_INIT;
  call_once(&filled, fill);
  return squares[0];
}
