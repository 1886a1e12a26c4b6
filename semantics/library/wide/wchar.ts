/** 7.29: <wchar.h>, and 7.28: <uchar.h>. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { over, WIDE } from "../characters.js";
import { FROM_C23, FROM_C99, POSIX, READS_ONLY, readsOnly } from "../features.js";
import { type Call, define, type Header } from "../interface.js";
import { WIDE_IO_FUNCTIONS } from "../stdio/wide.js";
import { MAY_FAIL } from "../stdlib/allocation.js";
import { stringToFloating, stringToInteger } from "../stdlib/numbers.js";
import { concatenate, copy, copyPadded, copyPaddedToEnd, copyToEnd, duplicate, transform } from "../string/copying.js";
import { locate, set, wmemcmp, wmemcpy, wmemmove } from "../string/memory.js";
import {
  compare,
  complementSpan,
  findAny,
  findFirst,
  findLast,
  findString,
  length,
  span,
} from "../string/searching.js";
import { wcstok } from "../string/tokens.js";
import { wcsftime } from "../time/strftime.js";
import { btowc, c8rtomb, c16rtomb, mbrlen, mbrtowc, mbsinit, wcrtomb, wctob } from "./character-conversion.js";
import { mbsrtowcs, wcsrtombs } from "./string-conversion.js";
import { DEFINE_WEOF, mapCase } from "./wctype.js";

function compareIgnoringCase(call: Call, left: Pointer, right: Pointer, limit?: Integer): number {
  return compare(call, WIDE, left, right, limit, (code) => mapCase(call, "tolower", code));
}

export const WCHAR_H: Header = {
  name: "wchar.h",
  text: `#include <bits/size_t.h>
#include <bits/wchar_t.h>
#include <bits/wint_t.h>
#include <bits/mbstate_t.h>
#include <bits/FILE.h>
struct tm;
#ifndef WCHAR_MIN
#define WCHAR_MIN __WCHAR_MIN__
#define WCHAR_MAX __WCHAR_MAX__
#endif
${DEFINE_WEOF}`,
  functions: [
    ...WIDE_IO_FUNCTIONS,
    define("double wcstod(const wchar_t *, wchar_t **)", over(WIDE, stringToFloating)),
    define("float wcstof(const wchar_t *, wchar_t **)", over(WIDE, stringToFloating), FROM_C99),
    define("long double wcstold(const wchar_t *, wchar_t **)", over(WIDE, stringToFloating), FROM_C99),
    define("long wcstol(const wchar_t *, wchar_t **, int)", over(WIDE, stringToInteger)),
    define("long long wcstoll(const wchar_t *, wchar_t **, int)", over(WIDE, stringToInteger), FROM_C99),
    define("unsigned long wcstoul(const wchar_t *, wchar_t **, int)", over(WIDE, stringToInteger)),
    define("unsigned long long wcstoull(const wchar_t *, wchar_t **, int)", over(WIDE, stringToInteger), FROM_C99),
    define("wchar_t *wcscpy(wchar_t *, const wchar_t *)", over(WIDE, copy)),
    define("wchar_t *wcsncpy(wchar_t *, const wchar_t *, size_t)", over(WIDE, copyPadded)),
    define("wchar_t *wmemcpy(wchar_t *, const wchar_t *, size_t)", wmemcpy),
    define("wchar_t *wmemmove(wchar_t *, const wchar_t *, size_t)", wmemmove),
    define("wchar_t *wcscat(wchar_t *, const wchar_t *)", over(WIDE, concatenate)),
    define("wchar_t *wcsncat(wchar_t *, const wchar_t *, size_t)", over(WIDE, concatenate)),
    define("int wcscmp(const wchar_t *, const wchar_t *)", over(WIDE, compare), READS_ONLY),
    define("int wcscoll(const wchar_t *, const wchar_t *)", over(WIDE, compare), READS_ONLY),
    define("int wcsncmp(const wchar_t *, const wchar_t *, size_t)", over(WIDE, compare), READS_ONLY),
    define("size_t wcsxfrm(wchar_t *, const wchar_t *, size_t)", over(WIDE, transform)),
    define("int wmemcmp(const wchar_t *, const wchar_t *, size_t)", wmemcmp, READS_ONLY),
    define("wchar_t *wcschr(const wchar_t *, wchar_t)", over(WIDE, findFirst), READS_ONLY),
    define("size_t wcscspn(const wchar_t *, const wchar_t *)", over(WIDE, complementSpan), READS_ONLY),
    define("wchar_t *wcspbrk(const wchar_t *, const wchar_t *)", over(WIDE, findAny), READS_ONLY),
    define("wchar_t *wcsrchr(const wchar_t *, wchar_t)", over(WIDE, findLast), READS_ONLY),
    define("size_t wcsspn(const wchar_t *, const wchar_t *)", over(WIDE, span), READS_ONLY),
    define("wchar_t *wcsstr(const wchar_t *, const wchar_t *)", over(WIDE, findString), READS_ONLY),
    define("wchar_t *wcstok(wchar_t *, const wchar_t *, wchar_t **)", wcstok),
    define("wchar_t *wmemchr(const wchar_t *, wchar_t, size_t)", over(WIDE, locate), READS_ONLY),
    define("size_t wcslen(const wchar_t *)", over(WIDE, length), READS_ONLY),
    define("wchar_t *wmemset(wchar_t *, wchar_t, size_t)", over(WIDE, set)),
    define("size_t wcsftime(wchar_t *, size_t, const wchar_t *, const struct tm *)", wcsftime),
    define("wint_t btowc(int)", btowc, READS_ONLY),
    define("int wctob(wint_t)", wctob, READS_ONLY),
    define("int mbsinit(const mbstate_t *)", mbsinit, READS_ONLY),
    define("size_t mbrlen(const char *, size_t, mbstate_t *)", mbrlen),
    define("size_t mbrtowc(wchar_t *, const char *, size_t, mbstate_t *)", mbrtowc),
    define("size_t wcrtomb(char *, wchar_t, mbstate_t *)", wcrtomb),
    define("size_t mbsrtowcs(wchar_t *, const char **, size_t, mbstate_t *)", mbsrtowcs),
    define("size_t wcsrtombs(char *, const wchar_t **, size_t, mbstate_t *)", wcsrtombs),

    define("wchar_t *wcsdup(const wchar_t *)", over(WIDE, duplicate), { ...POSIX, ...MAY_FAIL }),
    define("size_t wcsnlen(const wchar_t *, size_t)", over(WIDE, length), readsOnly(POSIX)),
    define("wchar_t *wcpcpy(wchar_t *, const wchar_t *)", over(WIDE, copyToEnd), POSIX),
    define("wchar_t *wcpncpy(wchar_t *, const wchar_t *, size_t)", over(WIDE, copyPaddedToEnd), POSIX),
    define("int wcscasecmp(const wchar_t *, const wchar_t *)", compareIgnoringCase, readsOnly(POSIX)),
    define("int wcsncasecmp(const wchar_t *, const wchar_t *, size_t)", compareIgnoringCase, readsOnly(POSIX)),
  ],
};

export const UCHAR_H: Header = {
  name: "uchar.h",
  text: `#include <bits/size_t.h>
#include <bits/mbstate_t.h>
typedef __CHAR16_TYPE__ char16_t;
typedef __CHAR32_TYPE__ char32_t;
#if __STDC_VERSION__ > 201710L
typedef unsigned char char8_t;
#endif
`,
  functions: [
    define("size_t mbrtoc8(unsigned char *, const char *, size_t, mbstate_t *)", mbrtowc, FROM_C23),
    define("size_t c8rtomb(char *, unsigned char, mbstate_t *)", c8rtomb, FROM_C23),
    define("size_t mbrtoc16(char16_t *, const char *, size_t, mbstate_t *)", mbrtowc),
    define("size_t c16rtomb(char *, char16_t, mbstate_t *)", c16rtomb),
    define("size_t mbrtoc32(char32_t *, const char *, size_t, mbstate_t *)", mbrtowc),
    define("size_t c32rtomb(char *, char32_t, mbstate_t *)", wcrtomb),
  ],
};
