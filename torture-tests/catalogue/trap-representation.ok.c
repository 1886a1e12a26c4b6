// expect: exit 0
#include <string.h>
int main(void) {
  unsigned char received = 2;
  _Bool ready;
  ready = received;
  return !ready;
}
