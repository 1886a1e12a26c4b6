// expect: undefined null-dereference
#include <string.h>
int main(void) {
  char line[] = "no newline here";
  char *end = strchr(line, '\n');
  *end = '\0'; // <- here
  return 0;
}
