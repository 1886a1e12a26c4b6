/** The smallest change that would make a conversion and its argument agree. */
import { isArithmetic, pointerTo, type Type } from "../../../memory-model/types.js";
import type { FormatRemedy } from "../../catalogue/library/formats.js";
import type { Expression, Place } from "../../core/terms.js";
import { promotedType } from "../../static/conversions.js";
import { type Family, INTEGER_SPECIFIERS, type Specification } from "./format.js";
import type { TypeRule, Typing } from "./format-types.js";

/** The object whose value an argument is, if it is simply read and promoted. */
export function objectPassed(argument: Expression): Place | null {
  if (argument.kind === "convert" && !argument.cast) return objectPassed(argument.operand);
  return argument.kind === "load" ? argument.place : null;
}

export function remedyFor<Conversion extends Specification>(
  call: Typing,
  family: Family,
  conversion: Conversion,
  rule: TypeRule<Conversion>,
  type: Type,
  written: Expression | null,
): FormatRemedy | null {
  const { target } = call;
  const passed = written && objectPassed(written);
  if (family === "scan" && passed && isArithmetic(type)) return { kind: "add-address", place: passed };
  if (written?.kind === "address") {
    const object = written.place.type;
    const value = object.kind === "array" ? pointerTo(object.element, target) : promotedType(object, target);
    if (!rule(call, conversion, value)) return { kind: "drop-address" };
  }
  const item = family === "print" ? (passed?.type ?? type) : type.kind === "pointer" ? type.referenced : null;
  const isArray = family === "scan" && written?.kind !== "address";
  const specifier = item && specifierFor(call, item, conversion.specifier, isArray);
  if (!item || !specifier) return null;
  const lengths = item.alias === "size_t" ? ["z"] : ["", "l", "ll", "L", "h", "hh"];
  const length = lengths.find((length) => !rule(call, { ...conversion, length, specifier }, type));
  return length === undefined ? null : { kind: "conversion", conversion: `%${length}${specifier}` };
}

/** The usual one for an item of this type, or the one that was `written` if that is of the same sort. */
function specifierFor({ types }: Typing, item: Type, written: string, isArray: boolean): string | null {
  const isCharacter = (type: Type): boolean => type.kind === "integer" && type.rank === types.char.rank;
  if (item.kind === "floating") return "f";
  if (item.kind === "pointer") return isCharacter(item.referenced) ? "s" : null;
  if (item.kind !== "integer") return null;
  if (item.plain && isCharacter(item)) return isArray ? "s" : "c";
  return INTEGER_SPECIFIERS.includes(written) && !"diu".includes(written) ? written : item.signed ? "d" : "u";
}
