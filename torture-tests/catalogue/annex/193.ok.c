// expect: exit 0
#include <string.h>
int main(void) {
  char key[8] = "";
  strxfrm(key, "hello", sizeof key);
  return key[0] != 'h';
}
