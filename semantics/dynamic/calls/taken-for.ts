/** For reports: the type that a program takes a new block for, which is that to which it first converts the pointer. */
import type { Naming } from "../../../memory-model/block.js";
import { isVoidPointer } from "../../../memory-model/types.js";
import type { Executable } from "../code/executable.js";
import type { Frame } from "../machine/frame.js";

/** So many functions that return `void *`, such as `xmalloc`, are looked through. */
const MOST_WRAPPERS = 3;

export function namingAt(top: Frame, { naming }: Executable): Naming {
  let frame = top;
  for (let wrappers = 0; ; wrappers++) {
    const term = frame.operation.parent?.term;
    const dependsOnCaller = wrappers > 0;
    if (term?.kind === "convert" && term.type.kind === "pointer" && !isVoidPointer(term.type))
      return { ...naming, takenFor: term.type.referenced, dependsOnCaller };
    if (wrappers === MOST_WRAPPERS || !frame.caller?.caller || !isVoidPointer(frame.routine.symbol.type.returns))
      return { ...naming, dependsOnCaller };
    frame = frame.caller;
  }
}
