// expect: exit 0
#include <errno.h>
#include <string.h>
int main(void) {
  char message[64];
  strcpy(message, strerror(EDOM));
  message[0] = 'n';
  return 0;
}
