// expect: undefined invalid-library-argument
#include <ctype.h>
int main(void) {
  const char *name = "Ren\xe9";
  int letters = 0;
  for (; *name; name++)
    if (isalpha(*name)) letters++; // <- here
  return letters != 3;
}
