// flags: -std=c23
// expect: exit 0 stdout "3:e2:0 -3:82:0 -3:ac:3 1:21:1 €! -1\n"
#include <locale.h>
#include <stdio.h>
#include <uchar.h>
int main(void) {
  setlocale(LC_ALL, "C.UTF-8");
  mbstate_t in = {0}, out = {0};
  char back[8] = "", *end = back;
  for (const char *text = "\xe2\x82\xac!"; *text;) {
    char8_t unit;
    int taken = mbrtoc8(&unit, text, 3, &in), given = c8rtomb(end, unit, &out);
    printf("%d:%x:%d ", taken, unit, given);
    if (taken > 0) text += taken;
    end += given;
  }
  printf("%s %d\n", back, (int)c8rtomb(back, 0x80, &out));
}
