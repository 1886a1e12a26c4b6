/** 7.20.1: which standard type stands behind each signed type of <stdint.h>. */
import { basicTypes } from "../../memory-model/basic-types.js";
import type { IntegerName, Target } from "../../memory-model/target.js";

type SignedName = IntegerName | "signed char";

/** `int_leastN_t`, which is also `intN_t` if it has that width, and `intmax_t` for 64. */
export function leastInteger(target: Target, width: number): SignedName {
  const types = basicTypes(target);
  return (["signed char", "int", "short", "long", "long long"] as const).reduce<SignedName>(
    (best, type) => (types[type].width >= width && types[type].width < types[best].width ? type : best),
    target.long.size === 8 ? "long" : "long long",
  );
}

/** `int_fastN_t`. glibc's fast types are a machine word wide; other libraries make them the least types. */
export function fastInteger(target: Target, width: number): SignedName {
  const word = width > 8 && "__linux__" in target.macros ? 8 * target.long.size : 0;
  return leastInteger(target, Math.max(width, word));
}
