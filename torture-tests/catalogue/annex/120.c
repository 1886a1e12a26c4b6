// expect: undefined modify-library-result
#include <locale.h>
int main(void) {
  char *name = setlocale(LC_ALL, NULL);
  return name[0] = 'c'; // <- here
}
