// expect: exit 0
#include <time.h>
int main(void) {
  struct tm date = {.tm_year = 99, .tm_mon = 11, .tm_mday = 31, .tm_wday = 5};
  const char *text = asctime(&date);
  return text[4] != 'D';
}
