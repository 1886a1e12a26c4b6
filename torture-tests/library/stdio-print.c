// expect: exit 0 stdout "[   42|42   |-0042|+0| 7|-005|     005|     005||+]\n[010|0|0010|0xff|0XFF|0x0000ff|0|1010|0b1010|3]\n[-56|255|4464|4294967295|-9223372036854775808|ffffffffffffffff]\n[4|-2|-3|9223372036854775807|9|a]\n[   1|2   |0|ok]\n[0.100000|2|3.|-000001.00|+1.234500e+03|1E-10|1.00000|0x1.8p-1|0X00001.0P+0|1.500000]\n[  inf|-INF  |-0.000000]\n[a|  b|c  |d|%|(nil)|  (nil)|w|   wi]\n[hello world he]\n[No such file or directory]\nabc  d\n3 6 6 123\n20002 20010\nline\n!1\n"
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
static void say(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vprintf(format, list);
  va_end(list);
}
int main(void) {
  printf("[%5d|%-5d|%05d|%+d|% d|%.3d|%8.3d|%08.3d|%.0d|%+.0d]\n", 42, 42, -42, 0, 7, -5, 5, 5, 0, 0);
  printf("[%#o|%#.0o|%#.4o|%#x|%#X|%#08x|%#x|%b|%#b|%+u]\n", 8, 0, 8, 255, 255, 255, 0, 10, 10, 3u);
  printf("[%hhd|%hhu|%hd|%u|%lld|%llx]\n", 200, -1, 70000, -1, LLONG_MIN, ULLONG_MAX);
  printf("[%zu|%zd|%td|%jd|%" PRId64 "|%" PRIxFAST16 "]\n", sizeof(int), (ptrdiff_t)-2, (ptrdiff_t)-3, INTMAX_MAX, INT64_C(9),
         (uint_fast16_t)10);
  printf("[%*d|%*d|%.*d|%.*s]\n", 4, 1, -4, 2, -1, 0, 2, (char[2]){'o', 'k'});
  printf("[%f|%.0f|%#.0f|%010.2f|%+e|%G|%#g|%a|%012.1A|%Lf]\n", 0.1, 2.5, 3.0, -1.005, 1234.5, 1e-10, 1.0, 0.75, 1.0, 1.5L);
  printf("[%05f|%-6F|%+f]\n", 1 / 0.0, -1 / 0.0, -0.0);
  printf("[%c|%3c|%-3s|%.1s|%%|%p|%7p|%lc|%5.2ls]\n", 'a', 'b', "c", "de", (void *)0, (void *)0, L'w', L"wide");
  printf("[%2$s %1$s %2$.*3$s]\n", "world", "hello", 2);
  errno = ENOENT;
  printf("[%m]\n");
  int count;
  signed char small;
  say("abc%n%3s%hhn\n", &count, "d", &small);
  char cut[4];
  int length = snprintf(cut, sizeof cut, "%d", 123456);
  printf("%d %d %d %s\n", count, small, length, cut);
  printf("%d %d\n", snprintf(cut, sizeof cut, "%.20000f", 0.5), snprintf(NULL, 0, "%.20000e|%.20000g", 0.5, 0.5));
  printf("%d\n", puts("line") >= 0 && putchar(0x100 + '!') == '!');
}
