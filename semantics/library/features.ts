/** When a header declares a name that the program's edition of ISO C leaves to the user (7.1.3p2). */
import type { Call, Traits } from "./interface.js";

/** A `gnu` dialect, or any of the feature-test macros. */
export const EXTENDED =
  "(!defined __STRICT_ANSI__ || defined _POSIX_SOURCE || defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE" +
  " || defined _DEFAULT_SOURCE || defined _BSD_SOURCE || defined _GNU_SOURCE || defined _REENTRANT)";
/** What glibc adds from BSD and System V. */
export const DEFAULT =
  "(!defined __STRICT_ANSI__ || defined _DEFAULT_SOURCE || defined _BSD_SOURCE || defined _GNU_SOURCE)";

/** Whether what ISO C leaves undefined has the meaning that POSIX or glibc's manual gives it. */
export const followsPosix = (call: Call): boolean => call.dialect.gnu;

export const POSIX = { declaredIf: EXTENDED } satisfies Traits;
export const MISC = { declaredIf: DEFAULT } satisfies Traits;
export const XOPEN = { declaredIf: "(defined _XOPEN_SOURCE || defined _GNU_SOURCE)" } satisfies Traits;
export const XOPEN_OR_DEFAULT = { declaredIf: `(defined _XOPEN_SOURCE || ${DEFAULT})` } satisfies Traits;
/** Its header is not one of ISO C's, so to include it is to ask for the name. */
export const WHEN_INCLUDED = { declaredIf: "1" } satisfies Traits;
export const GNU = { declaredIf: "defined _GNU_SOURCE" } satisfies Traits;
export const FROM_C99 = { declaredIf: `(__STDC_VERSION__ >= 199901L || ${EXTENDED})` } satisfies Traits;
export const FROM_C11 = { declaredIf: "(__STDC_VERSION__ >= 201112L || defined _GNU_SOURCE)" } satisfies Traits;
export const FROM_C23 = { declaredIf: "(__STDC_VERSION__ > 201710L || defined _GNU_SOURCE)" } satisfies Traits;
export const C23_ONLY = { declaredIf: "__STDC_VERSION__ > 201710L" } satisfies Traits;
export const POSIX_OR_C23 = { declaredIf: `(__STDC_VERSION__ > 201710L || ${EXTENDED})` } satisfies Traits;

export const READS_ONLY = { readsOnly: true } satisfies Traits;

export function readsOnly(traits: Traits): Traits {
  return { ...traits, readsOnly: true };
}
