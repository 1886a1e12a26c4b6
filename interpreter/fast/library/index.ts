/** Which functions of the library have tuned code, and the small ones among them. */

import type { Machine } from "../../../semantics/dynamic/machine/machine.js";
import { CTYPE_H } from "../../../semantics/library/ctype.js";
import type { Call, LibraryFunction } from "../../../semantics/library/interface.js";
import type { Arena } from "../arena/arena.js";
import { Held } from "../arena/layout.js";
import * as w from "../wasm/code.js";
import type { Callee } from "../wasm/functions.js";
import { ALLOCATING, FREEING } from "./allocation.js";
import { tuned } from "./calling.js";
import { STRING_FUNCTIONS } from "./strings.js";

const abs = tuned("abs", ({ argument, miss, gives }) => {
  const number = argument(0, Held.int32);
  return [w.brIf(miss, w.eq(number, 1 << 31)), gives(Held.int32, w.select(w.lt(number, 0), w.sub(0, number), number))];
});

const expect = tuned("expect", ({ argument, gives }) => gives(Held.int64, argument(0, Held.int64)));

/** Exact on the host, and with no error to report, unless the result is a NaN. */
function exact(name: "sqrt" | "abs" | "floor" | "ceil"): Callee {
  return tuned(name, ({ locals, argument, miss, gives }) => {
    const result = locals.add(w.F64);
    return [
      w.brIf(miss, w.f64.ne(w.tee(result, w.f64[name](argument(0, Held.float64))), result)),
      gives(Held.float64, result),
    ];
  });
}

const FLOATING = { sqrt: exact("sqrt"), fabs: exact("abs"), floor: exact("floor"), ceil: exact("ceil") };

/** 7.4p1: a function of <ctype.h> has 257 arguments, so the rule fills in a table. */
function tabulated({ name, meaning }: LibraryFunction, call: Call, arena: Arena): Callee {
  const values = Int32Array.from({ length: 257 }, (_, index) =>
    (meaning as (call: Call, code: number) => number)(call, index - 1),
  );
  const table = arena.constants(values);
  return tuned(name, ({ argument, miss, gives }) => {
    const index = w.add(argument(0, Held.int32), 1);
    return [w.brIf(miss, w.geU(index, values.length)), gives(Held.int32, w.load(w.shl(index, 2), table))];
  });
}

/** Null if the library's own function must always be called. */
export function tunedFunction(callee: LibraryFunction, machine: Machine, arena: Arena): Callee | null {
  const { executable, library, floating } = machine;
  const { name } = callee;
  if (executable.types.int.width !== 32 || executable.target.pointer.size < 4) return null;
  if (CTYPE_H.functions.includes(callee)) return tabulated(callee, library, arena);
  if (Object.hasOwn(ALLOCATING, name) && library.surroundings.mallocMayFail) return null;
  // What is freed is kept for an execution that goes on to read it.
  if (Object.hasOwn(FREEING, name) && executable.settings.policy.keepsGoing) return null;
  const all: Record<string, Callee> = {
    ...STRING_FUNCTIONS,
    ...ALLOCATING,
    ...FREEING,
    ...(floating ? {} : FLOATING),
    abs,
    __builtin_expect: expect,
  };
  return Object.hasOwn(all, name) ? all[name] : null;
}
