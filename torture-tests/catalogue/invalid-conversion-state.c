// expect: undefined invalid-conversion-state
#include <locale.h>
#include <wchar.h>
int main(void) {
  setlocale(LC_CTYPE, "C.UTF-8");
  mbstate_t reading = {0};
  char bytes[8];
  mbrlen("\xc3", 1, &reading);
  return wcrtomb(bytes, L'a', &reading) != 1; // <- here
}
