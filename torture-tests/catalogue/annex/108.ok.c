// expect: exit 0
#include <stdlib.h>
int main(void) {
  return strtol("0", NULL, 10);
}
