/** 7.8: <inttypes.h>. */
import { NARROW, over, WIDE } from "./characters.js";
import { READS_ONLY } from "./features.js";
import { define, type Header } from "./interface.js";
import { absolute, divide, stringToInteger } from "./stdlib/numbers.js";

/** 7.8.1. The preprocessor knows the length modifier of each type, as `__INT64_PRI__` and `__INT64_SCN__`. */
function formatMacros(family: "PRI" | "SCN", conversions: string): string {
  const types = ["", "LEAST", "FAST"].flatMap((sort) => [8, 16, 32, 64].map((width) => `${sort}${width}`));
  return [...types, "MAX", "PTR"]
    .flatMap((type) => {
      const modifier = `__INT${/^[LF]/.test(type) ? "_" : ""}${type}_${family}__`;
      return [...conversions].map((letter) => `#define ${family}${letter}${type} ${modifier} "${letter}"\n`);
    })
    .join("");
}

export const INTTYPES_H: Header = {
  name: "inttypes.h",
  get text(): string {
    return `#include <stdint.h>
typedef struct { intmax_t quot; intmax_t rem; } imaxdiv_t;
${formatMacros("PRI", "diouxX")}${formatMacros("SCN", "dioux")}#if __STDC_VERSION__ > 201710L
${formatMacros("PRI", "b")}${formatMacros("SCN", "b")}#endif
`;
  },
  functions: [
    define("intmax_t imaxabs(intmax_t)", absolute, READS_ONLY),
    define("imaxdiv_t imaxdiv(intmax_t, intmax_t)", divide, READS_ONLY),
    define("intmax_t strtoimax(const char *, char **, int)", over(NARROW, stringToInteger)),
    define("uintmax_t strtoumax(const char *, char **, int)", over(NARROW, stringToInteger)),
    define("intmax_t wcstoimax(const __WCHAR_TYPE__ *, __WCHAR_TYPE__ **, int)", over(WIDE, stringToInteger)),
    define("uintmax_t wcstoumax(const __WCHAR_TYPE__ *, __WCHAR_TYPE__ **, int)", over(WIDE, stringToInteger)),
  ],
};
