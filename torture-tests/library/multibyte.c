// expect: exit 0
#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

static void characters(void) {
  mbstate_t state = {0};
  wchar_t wide;
  char bytes[MB_LEN_MAX];
  assert(mbtowc(&wide, "\xc3\xa9", 2) == 2 && wide == 0xe9 && mblen("", 1) == 0 && mblen("\xff", 1) == -1);
  assert(wctomb(bytes, 0x20ac) == 3 && memcmp(bytes, "\xe2\x82\xac", 3) == 0 && wctomb(NULL, 0) == 0);
  assert(mbrtowc(&wide, "\xe2\x82", 2, &state) == (size_t)-2 && !mbsinit(&state));
  assert(mbrtowc(&wide, "\xac", 1, &state) == 1 && wide == 0x20ac && mbsinit(&state));
  assert(mbrlen("\xc3", 1, NULL) == (size_t)-2 && mbrlen("\xa9", 1, NULL) == 1);

  char16_t high, low;
  char32_t whole;
  const char *face = "\xf0\x9f\x98\x80";
  assert(mbrtoc16(&high, face, 4, &state) == 4 && mbrtoc16(&low, "", 1, &state) == (size_t)-3);
  assert(high == 0xd83d && low == 0xde00 && mbrtoc32(&whole, face, 4, &state) == 4 && whole == 0x1f600);
  assert(c16rtomb(bytes, high, &state) == 0 && c16rtomb(bytes, low, &state) == 4 && memcmp(bytes, face, 4) == 0);
  assert(c32rtomb(bytes, 0xd800, &state) == (size_t)-1);
}

static void strings(void) {
  const char *text = "a\xc3\xa9z", *rest = text;
  wchar_t wide[4];
  const wchar_t *wide_rest = wide;
  char bytes[5];
  assert(mbstowcs(NULL, text, 0) == 3 && mbsrtowcs(wide, &rest, 2, NULL) == 2 && rest == text + 3);
  assert(mbsrtowcs(wide + 2, &rest, 2, NULL) == 1 && !rest && wcscmp(wide, L"a\xe9z") == 0);
  assert(wcsrtombs(bytes, &wide_rest, 2, NULL) == 1 && wide_rest == wide + 1);
  assert(wcstombs(bytes, wide, 5) == 4 && strcmp(bytes, text) == 0 && mbstowcs(wide, "a\xc3", 4) == (size_t)-1);
}

int main(void) {
  char byte;
  assert(MB_CUR_MAX == 1 && wctomb(&byte, 0xe9) == -1 && errno == EILSEQ && !iswalpha(0xe9) && towupper(0xe9) == 0xe9);
  assert(btowc('a') == L'a' && btowc(0xe9) == WEOF && wctob(0x100) == -1);
  assert(strcmp(localeconv()->decimal_point, ".") == 0 && localeconv()->frac_digits == CHAR_MAX);
  assert(!setlocale(LC_ALL, "tlh") && strcmp(setlocale(LC_ALL, NULL), "C") == 0);
  assert(strcmp(setlocale(LC_CTYPE, "C.UTF-8"), "C.UTF-8") == 0 && MB_CUR_MAX == 6);

  char *mixed = strdup(setlocale(LC_ALL, NULL));
  setlocale(LC_ALL, "POSIX");
  assert(MB_CUR_MAX == 1 && setlocale(LC_ALL, mixed) && strcmp(setlocale(LC_TIME, NULL), "C") == 0);
  free(mixed);

  characters();
  strings();
  assert(iswalpha(0xe9) && iswlower(0xdf) && towupper(0xdf) == 0xdf && towlower(0x3a3) == 0x3c3 && !iswdigit(0x660));
  assert(iswspace(0x2003) && !iswspace(0xa0) && iswpunct(0x20ac) && !iswprint(WEOF) && !wctype("vowel"));
  assert(iswctype(0xc9, wctype("upper")) && towctrans(0xe9, wctrans("toupper")) == 0xc9);
}
