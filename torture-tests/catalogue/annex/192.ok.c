// expect: exit 0
#include <string.h>
int main(void) {
  char text[4];
  memcpy(text, "", 0);
}
