/** When a header declares a name that the program's edition of ISO C leaves to the user (7.1.3p2). */
import type { Call, Traits } from "./interface.js";

const DEFAULT_MACROS = ["_DEFAULT_SOURCE", "_BSD_SOURCE", "_GNU_SOURCE"];
export const FEATURE_MACROS = ["_POSIX_SOURCE", "_POSIX_C_SOURCE", "_XOPEN_SOURCE", ...DEFAULT_MACROS, "_REENTRANT"];

const gnuOr = (macros: readonly string[]): string =>
  `(!defined __STRICT_ANSI__${macros.map((macro) => ` || defined ${macro}`).join("")})`;

/** A `gnu` dialect, or any of the feature-test macros. */
export const EXTENDED = gnuOr(FEATURE_MACROS);
/** What glibc adds from BSD and System V. */
export const DEFAULT = gnuOr(DEFAULT_MACROS);

const asksFor = ({ dialect }: Call, macros: readonly string[]): boolean =>
  dialect.gnu || macros.some((macro) => dialect.featureMacros?.has(macro));

/** Whether what ISO C leaves undefined has the meaning that POSIX or glibc's manual gives it. */
export const followsPosix = (call: Call): boolean => asksFor(call, FEATURE_MACROS);
/** Whether glibc behaves as BSD does, where that differs from System V. */
export const followsBsd = (call: Call): boolean => asksFor(call, DEFAULT_MACROS);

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
