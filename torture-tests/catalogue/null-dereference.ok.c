// expect: exit 0
#include <string.h>
int main(void) {
  char line[] = "no newline here";
  char *end = strchr(line, '\n');
  if (end) *end = '\0';
  return 0;
}
