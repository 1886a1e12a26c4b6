// expect: undefined modify-library-result
#include <errno.h>
#include <string.h>
int main(void) {
  char *message = strerror(EDOM);
  message[0] = 'n'; // <- here
  return 0;
}
