/** 6.2.7: the same type and the composite type. Compatibility also bears on what an object is, so memory-model/ has it. */

import { compatible } from "../../memory-model/compatibility.js";
import type { ArrayType, FunctionType, IntegerType, Type } from "../../memory-model/types.js";
import { isVariablyModified } from "./type-properties.js";

export * from "../../memory-model/compatibility.js";

/** Whether `a` and `b` are the same type: compatible, and neither says anything that the other does not. */
export function identical(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || a.qualifiers !== b.qualifiers) return false;
  switch (a.kind) {
    case "integer":
      return !a.enumeration === !(b as IntegerType).enumeration && compatible(a, b);
    case "pointer":
      return !a.nullptr === !(b as typeof a).nullptr && identical(a.referenced, (b as typeof a).referenced);
    case "array":
      return a.length === (b as ArrayType).length && identical(a.element, (b as ArrayType).element);
    case "function": {
      const { parameters, returns } = b as FunctionType;
      const differInLengths = [a.returns, returns].some(isVariablyModified) && !identical(a.returns, returns);
      return !a.parameters === !parameters && compatible(a, b) && !differInLengths;
    }
    default:
      return compatible(a, b);
  }
}

/** 6.2.7p3: the composite of two compatible types. */
export function composite(a: Type, b: Type): Type {
  if (a === b) return a;
  if (a.kind === "pointer" && b.kind === "pointer") return { ...a, referenced: composite(a.referenced, b.referenced) };
  if (a.kind === "array" && b.kind === "array") {
    const length = informativeness(b) > informativeness(a) ? b.length : a.length;
    return { ...a, alias: undefined, element: composite(a.element, b.element), length };
  }
  if (a.kind === "function" && b.kind === "function") {
    const [ours, theirs] = [a.parameters, b.parameters];
    const parameters = ours && theirs ? ours.map((type, i) => composite(type, theirs[i])) : (ours ?? theirs);
    return {
      ...a,
      nonnull: undefined,
      returns: composite(a.returns, b.returns),
      parameters,
      variadic: a.variadic || b.variadic,
    };
  }
  return a;
}

function informativeness({ length }: ArrayType): number {
  if (length === null) return 0;
  if (typeof length === "number") return 3;
  return length.slot === null ? 1 : 2;
}
