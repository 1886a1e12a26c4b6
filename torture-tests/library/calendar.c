// expect: exit 0
#include <assert.h>
#include <string.h>
#include <time.h>
#include <wchar.h>

static int formats(time_t moment, const char *format, const char *expected) {
  char text[100];
  return strftime(text, sizeof text, format, gmtime(&moment)) == strlen(expected) && strcmp(text, expected) == 0;
}

int main(void) {
  time_t leap_day = 951827696;
  assert(formats(leap_day, "%c|%F|%j|%r|%A %B", "Tue Feb 29 12:34:56 2000|2000-02-29|060|12:34:56 PM|Tuesday February"));
  assert(formats(-1, "%D %T %u %w %U %W %C %z %Z %%", "12/31/69 23:59:59 3 3 52 52 19 +0000 GMT %"));
  assert(formats(1104537600, "%G-%V %g %EY %Od|%e|%-d|%_m|%^a|%k|%s", "2004-53 04 2005 01| 1|1| 1|SAT| 0|1104537600"));
  assert(strcmp(ctime(&leap_day), "Tue Feb 29 12:34:56 2000\n") == 0);

  struct tm date;
  date.tm_year = 123, date.tm_mon = 13, date.tm_mday = 0;
  date.tm_hour = 25, date.tm_min = -1, date.tm_sec = 0, date.tm_isdst = -1;
  assert(mktime(&date) == 1706749140);
  assert(strcmp(asctime(&date), "Thu Feb  1 00:59:00 2024\n") == 0 && date.tm_yday == 31 && date.tm_isdst == 0);

  struct tm only_year;
  only_year.tm_year = 99;
  char text[5];
  wchar_t wide[8];
  assert(strftime(text, 4, "%Y", &only_year) == 0 && strftime(text, 5, "%Y", &only_year) == 4);
  assert(wcsftime(wide, 8, L"\x5e74%y", &only_year) == 3 && wcscmp(wide, L"\x5e74" L"99") == 0);
  assert(difftime(3, 10) == -7 && gmtime_r(&leap_day, &date) == &date && timegm(&date) == leap_day);
}
