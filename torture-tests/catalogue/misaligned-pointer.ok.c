// expect: exit 0
#include <stdlib.h>
int main(void) {
  char *packet = calloc(8, 1);
  int *length = (int *)(packet + 4);
  int result = *length;
  free(packet);
  return result;
}
