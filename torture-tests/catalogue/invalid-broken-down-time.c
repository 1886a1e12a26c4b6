// expect: undefined invalid-broken-down-time
#include <time.h>
int main(void) {
  struct tm date = {.tm_year = 99, .tm_mon = 12, .tm_mday = 31, .tm_wday = 5};
  const char *text = asctime(&date); // <- here
  return text[4] != 'D';
}
