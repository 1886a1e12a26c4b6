// expect: exit 0
#include <assert.h>
#include <wchar.h>
int main(void) {
  wchar_t text[12], *end, *saved;
  assert(wcscpy(text, L"\x3b1\x3b2") == text && wcsncat(wcscat(text, L" c"), L" def", 2) == text);
  assert(wcslen(text) == 6 && wcscmp(text, L"\x3b1\x3b2 c d") == 0 && wcsncmp(text, L"\x3b1z", 2) > 0);
  assert(wcschr(text, L' ') == text + 2 && wcsrchr(text, L' ') == text + 4 && wcsstr(text, L"c d") == text + 3);
  assert(wcsspn(text, L"\x3b2\x3b1") == 2 && wcscspn(text, L"d") == 5 && wcspbrk(text, L"cd") == text + 3);
  assert(!wcschr(text, 0xb1) && wmemchr(text, L'd', 7) == text + 5);
  assert(wcstok(text, L" ", &saved) == text && *wcstok(NULL, L" ", &saved) == L'c');
  assert(*wcstok(NULL, L" ", &saved) == L'd' && !wcstok(NULL, L" ", &saved));
  wmemset(text, L'x', 12);
  wcsncpy(text, L"ab", 3);
  wmemmove(text + 1, text, 4);
  wmemcpy(text + 5, L"yz", 2);
  assert(wmemcmp(text, L"aab\0xyzx", 8) == 0);
  assert(wcstol(L" -12\x131", &end, 10) == -12 && *end == 0x131 && wcstod(L"2.5", NULL) == 2.5);
}
