/** 7.22: <stdlib.h>. */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import { NARROW, over } from "../characters.js";
import { EXIT_FUNCTIONS } from "../exit.js";
import { DEFAULT, EXTENDED, FROM_C99, GNU, READS_ONLY, readsOnly, XOPEN_OR_DEFAULT } from "../features.js";
import { realpath } from "../files/names.js";
import { TEMPORARY_FILE_FUNCTIONS } from "../files/temporary.js";
import { type Call, define, type Header } from "../interface.js";
import { INTERCHANGE, WIDTHS } from "../math/interchange.js";
import { longestCharacter } from "../multibyte.js";
import { refusable } from "../refusal.js";
import { abortProgram } from "../signal/delivery.js";
import { STRFROM_FUNCTIONS } from "../stdio/formatted.js";
import { mblen, mbtowc, wctomb } from "../wide/character-conversion.js";
import { mbstowcs, wcstombs } from "../wide/string-conversion.js";
import { ALLOCATION_FUNCTIONS, MAY_FAIL } from "./allocation.js";
import { bsearch } from "./bsearch.js";
import { ENVIRONMENT_FUNCTIONS } from "./environment.js";
import { absolute, atoi, divide, stringToFloating, stringToInteger } from "./numbers.js";
import { qsort } from "./qsort.js";
import { RANDOM_FUNCTIONS } from "./random.js";

const COMPARISON = "int (*)(const void *, const void *)";

export const STDLIB_H: Header = {
  name: "stdlib.h",
  text: `#include <bits/size_t.h>
#include <bits/wchar_t.h>
typedef struct { int quot; int rem; } div_t;
typedef struct { long quot; long rem; } ldiv_t;
#if ${FROM_C99.declaredIf}
typedef struct { long long quot; long long rem; } lldiv_t;
#endif
#define EXIT_FAILURE 1
#define EXIT_SUCCESS 0
#if __SIZEOF_INT__ < 4
#define RAND_MAX 32767
#else
#define RAND_MAX 2147483647
#endif
#define MB_CUR_MAX (__ctype_get_mb_cur_max())
#if ${EXTENDED}
#include <bits/wait_status.h>
#endif
#if ${DEFAULT}
#include <alloca.h>
#include <bits/types.h>
#include <bits/bsd_types.h>
#endif
`,
  functions: [
    define("double atof(const char *)", (call: Call, string: Pointer) => stringToFloating(call, NARROW, string, NULL)),
    define("int atoi(const char *)", atoi, READS_ONLY),
    define("long atol(const char *)", atoi, READS_ONLY),
    define("long long atoll(const char *)", atoi, readsOnly(FROM_C99)),
    define("double strtod(const char *, char **)", over(NARROW, stringToFloating)),
    define("float strtof(const char *, char **)", over(NARROW, stringToFloating), FROM_C99),
    define("long double strtold(const char *, char **)", over(NARROW, stringToFloating), FROM_C99),
    ...WIDTHS.map((width) =>
      define(`_Float${width} strtof${width}(const char *, char **)`, over(NARROW, stringToFloating), INTERCHANGE),
    ),
    define("long strtol(const char *, char **, int)", over(NARROW, stringToInteger)),
    define("long long strtoll(const char *, char **, int)", over(NARROW, stringToInteger), FROM_C99),
    define("unsigned long strtoul(const char *, char **, int)", over(NARROW, stringToInteger)),
    define("unsigned long long strtoull(const char *, char **, int)", over(NARROW, stringToInteger), FROM_C99),
    ...STRFROM_FUNCTIONS,
    ...RANDOM_FUNCTIONS,
    ...ALLOCATION_FUNCTIONS,
    define("void abort(void)", (call: Call) => abortProgram(call, "`abort` was called", false)),
    ...EXIT_FUNCTIONS,
    ...ENVIRONMENT_FUNCTIONS,
    ...TEMPORARY_FILE_FUNCTIONS,
    refusable("char *realpath(const char *, char *)", realpath, { ...XOPEN_OR_DEFAULT, ...MAY_FAIL }),
    define(`void *bsearch(const void *, const void *, size_t, size_t, ${COMPARISON})`, bsearch),
    define(`void qsort(void *, size_t, size_t, ${COMPARISON})`, qsort),
    define("void qsort_r(void *, size_t, size_t, int (*)(const void *, const void *, void *), void *)", qsort, GNU),
    define("int abs(int)", absolute, READS_ONLY),
    define("long labs(long)", absolute, READS_ONLY),
    define("long long llabs(long long)", absolute, readsOnly(FROM_C99)),
    define("div_t div(int, int)", divide, READS_ONLY),
    define("ldiv_t ldiv(long, long)", divide, READS_ONLY),
    define("lldiv_t lldiv(long long, long long)", divide, readsOnly(FROM_C99)),
    define("size_t __ctype_get_mb_cur_max(void)", longestCharacter, READS_ONLY),
    define("int mblen(const char *, size_t)", mblen),
    define("int mbtowc(wchar_t *, const char *, size_t)", mbtowc),
    define("int wctomb(char *, wchar_t)", wctomb),
    define("size_t mbstowcs(wchar_t *, const char *, size_t)", mbstowcs),
    define("size_t wcstombs(char *, const wchar_t *, size_t)", wcstombs),
  ],
};
