/** What a newcomer may have meant by operands of the wrong type. Each gives the end of a message, which may be empty. */
import type { Type } from "../../../memory-model/types.js";
import { spell } from "../../core/spelling.js";
import type { Expression } from "../../core/terms.js";
import { compatible, unqualified } from "../compatibility.js";

const isCharacter = (type: Type): boolean => type.kind === "integer" && type.plain === true;

function isText(type: Type): boolean {
  return type.kind === "array" ? isCharacter(type.element) : type.kind === "pointer" && isCharacter(type.referenced);
}

export function adviceOnConversion(source: Expression, to: Type): string {
  const from = source.type;
  const pointsTo = (pointer: Type, type: Type): boolean =>
    pointer.kind === "pointer" && compatible(unqualified(pointer.referenced), type);
  const isLiteral =
    source.kind === "decay" && source.place.kind === "static" && source.place.object.storage === "string-literal";
  if (isLiteral && isCharacter(to)) return "; one character takes single quotes, and a string needs an array of `char`";
  const name = source.kind === "load" ? spell(source) : null;
  if (name && pointsTo(to, from)) return `; for its address, write \`&${name}\``;
  if (name && pointsTo(from, to)) return `; for what it points to, write \`*${name}\``;
  if (source.kind === "address" && pointsTo(from, to)) return "; leave out the `&`";
  return isText(to) && from.kind !== "pointer" ? "; a string is needed here, in double quotes" : "";
}

export function adviceOnOperator(operator: string, left: Type, right: Type): string {
  const isFloating = left.kind === "floating" || right.kind === "floating";
  if (isFloating && operator === "%") return "; use `fmod` from <math.h>";
  if (isFloating && operator === "^") return "; it is exclusive or: for a power, use `pow` from <math.h>";
  if (operator === "+" && isText(left) && isText(right)) return "; join strings with `strcat` or `snprintf`";
  const isComparison = operator === "==" || operator === "!=";
  return isComparison && left.kind === "record" ? "; compare their members one by one" : "";
}

export function adviceOnAssignedArray(type: Type): string {
  return isText(type) ? "; copy a string into it with `strcpy`" : "; copy its elements in a loop, or with `memcpy`";
}

export function adviceOnSwitch(type: Type): string {
  return isText(type) ? "; one character takes single quotes, and strings are compared with `strcmp`" : "";
}

export function adviceOnMember(type: Type, member: string): string {
  if (type.kind !== "array" && !isText(type)) return "";
  if (!/^(?:length|len|size)$/i.test(member)) return isText(type) ? "" : "; select an element first, as in `a[i]`";
  return isText(type) ? "; use `strlen`" : "; the length of an array `a` is `sizeof a / sizeof a[0]`";
}
