// expect: undefined out-of-subobject
#include <stdlib.h>
#include <string.h>
struct user { char name[4]; int admin; };
int main(void) {
  struct user *users = calloc(2, sizeof *users);
  strcpy(users[0].name, "root"); // <- here
  free(users);
}
