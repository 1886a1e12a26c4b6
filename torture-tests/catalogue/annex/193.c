// expect: undefined uninitialized-read
#include <string.h>
int main(void) {
  char key[4] = "";
  strxfrm(key, "hello", sizeof key);
  return key[0] != 'h'; // <- here
}
