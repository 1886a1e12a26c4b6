// expect: undefined invalid-offsetof
#include <stddef.h>

struct flags { unsigned ready : 1; };

int main(void) {
  return (int)offsetof(struct flags, ready); // <- here
}
