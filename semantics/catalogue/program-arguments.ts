/** A program that is run without the arguments that it expects meets the null pointer at the end of `argv`. */
import type { Expression } from "../core/terms.js";
import type { Term } from "../core/traverse.js";

export const MISSING_ARGUMENT =
  "; the program was not given that argument: check `argc` first, and give arguments after `--`";

/** The `i` of a term that reads `argv[i]`. */
export function argumentIndex(term: Term | null): Expression | null {
  if (term?.kind === "convert") return argumentIndex(term.operand);
  if (term?.kind !== "load" || term.place.kind !== "dereference") return null;
  const sum = term.place.pointer;
  if (sum.kind !== "pointer-add" || sum.pointer.kind !== "load" || sum.pointer.place.kind !== "local") return null;
  return sum.pointer.place.variable.name === "argv" ? sum.index : null;
}
