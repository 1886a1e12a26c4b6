// expect: exit 0
#include <locale.h>
#include <wchar.h>
int main(void) {
  setlocale(LC_CTYPE, "C.UTF-8");
  mbrlen("\xc3", 1, NULL);
  return mbrlen("\xa9", 1, NULL) != 1;
}
