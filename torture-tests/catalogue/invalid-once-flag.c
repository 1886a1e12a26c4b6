// expect: undefined invalid-once-flag
#include <threads.h>
static int squares[2];
static void fill(void) { squares[1] = 1; }
int main(void) {
  once_flag filled;
  call_once(&filled, fill); // <- here
  return squares[0];
}
