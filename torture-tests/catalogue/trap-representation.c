// expect: undefined trap-representation
#include <string.h>
int main(void) {
  unsigned char received = 2;
  _Bool ready;
  memcpy(&ready, &received, 1);
  return !ready; // <- here
}
