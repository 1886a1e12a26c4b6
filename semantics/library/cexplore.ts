/** <cexplore.h>: lets a program steer the search. */
import { invalidArgument } from "./arguments.js";
import { READS_ONLY } from "./features.js";
import { type Call, define, type Header, type Transfer } from "./interface.js";

function choose(call: Call, low: number, high: number): number {
  if (low > high) throw invalidArgument(call, { kind: "empty-range", low, high });
  return low + call.choose(high - low + 1, (choice) => `returns ${low + choice}`);
}

function assume(call: Call, holds: number): Transfer | undefined {
  return holds ? undefined : call.end({ kind: "discarded" });
}

export const CEXPLORE_H: Header = {
  name: "cexplore.h",
  text: "#define cexplore_assume(...) __cexplore_assume(!!(__VA_ARGS__))",
  functions: [
    define("int cexplore_choose(int, int)", choose, { chooses: () => true }),
    define("void __cexplore_assume(int)", assume),
    define("void cexplore_break(void)", () => undefined, READS_ONLY),
  ],
};
