// expect: exit 0
#include <ctype.h>
int main(void) {
  const char *name = "Ren\xe9";
  int letters = 0;
  for (; *name; name++)
    if (isalpha((unsigned char)*name)) letters++;
  return letters != 3;
}
