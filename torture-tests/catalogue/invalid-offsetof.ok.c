// expect: exit 0
#include <stddef.h>

struct flags { unsigned ready; };

int main(void) {
  return (int)offsetof(struct flags, ready);
}
