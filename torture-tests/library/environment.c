// flags: --env HOME=/home/c --env LANG=C.UTF-8
// expect: exit 0
#include <assert.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  const char *home = getenv("HOME"), *language = getenv("LANG");
  assert(strcmp(home, "/home/c") == 0 && *language == 'C' && !getenv("PATH") && !getenv("HOM"));
  assert(strcmp(setlocale(LC_ALL, ""), "C.UTF-8") == 0);
  assert(setenv("HOME", "/", 0) == 0 && getenv("HOME") == home);
  assert(setenv("HOME", "/", 1) == 0 && strcmp(getenv("HOME"), "/") == 0);
  assert(unsetenv("HOME") == 0 && !getenv("HOME") && setenv("A=B", "", 1) == -1);
  assert(system(NULL) == 0);
}
