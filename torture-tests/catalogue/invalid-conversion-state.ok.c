// expect: exit 0
#include <locale.h>
#include <wchar.h>
int main(void) {
  setlocale(LC_CTYPE, "C.UTF-8");
  mbstate_t reading = {0}, writing = {0};
  char bytes[8];
  mbrlen("\xc3", 1, &reading);
  return wcrtomb(bytes, L'a', &writing) != 1;
}
