// expect: invalid
#include <sys/socket.h>
int main(void) {
  return BUFFER_SIZE; // <- here
}
