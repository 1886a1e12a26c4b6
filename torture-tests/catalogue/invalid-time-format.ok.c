// expect: exit 0
#include <time.h>
int main(void) {
  time_t now = 0;
  char text[32];
  return !strftime(text, sizeof text, "%H:%M", gmtime(&now));
}
