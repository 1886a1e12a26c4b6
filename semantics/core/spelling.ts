/** Writes simple core terms back as C, so that a message can name an operand as the user did. */
import { asMember } from "./lvalues.js";
import type { Term } from "./traverse.js";

const LONGEST = 48;

/** The term in backquotes, or `otherwise` when it is not a short and simple one. */
export function quote(term: Term, otherwise: string): string {
  const text = spell(term);
  return text && text.length <= LONGEST ? `\`${text}\`` : otherwise;
}

export function spell(term: Term, depth = 0): string | null {
  if (depth > LONGEST) return null;
  const inner = (part: Term): string | null => spell(part, depth + 1);
  const postfix = (part: Term): string | null => {
    const text = inner(part);
    return text && (/^[*&]|^[^[]* /.test(text) ? `(${text})` : text);
  };
  const join = (...parts: (string | null)[]): string | null => (parts.includes(null) ? null : parts.join(""));
  const selected = term.kind === "member" || term.kind === "dereference" ? asMember(term) : null;
  if (selected) {
    let { base } = selected;
    for (let outer = asMember(base); outer?.member.name === null; outer = asMember(base)) base = outer.base;
    if (base.kind === "dereference" && base.pointer.kind !== "pointer-add" && !asMember(base))
      return join(postfix(base.pointer), "->", selected.member.name);
    return join(postfix(base), ".", selected.member.name);
  }
  switch (term.kind) {
    case "local":
      return term.variable.name || null;
    case "static":
      return (term.object.storage !== "string-literal" && term.object.name) || null;
    case "function":
      return term.symbol.name;
    case "constant":
      return term.type.kind === "integer" ? String(term.value) : null;
    case "load":
    case "decay":
      return inner(term.place);
    case "member-pointer":
      return join("&", inner({ kind: "dereference", type: term.member.type, location: term.location, pointer: term }));
    case "address":
      return term.place.type.kind === "function" ? inner(term.place) : join("&", inner(term.place));
    case "convert":
      return term.cast ? null : inner(term.operand);
    case "temporary":
      return inner(term.value);
    case "dereference":
      if (term.pointer.kind !== "pointer-add" || term.pointer.operator === "-") return join("*", postfix(term.pointer));
      return join(postfix(term.pointer.pointer), "[", inner(term.pointer.index), "]");
    case "pointer-add":
      return join(inner(term.pointer), ` ${term.operator} `, postfix(term.index));
    case "binary":
      return join(postfix(term.left), ` ${term.operator} `, postfix(term.right));
    case "call":
      return join(postfix(term.callee), term.arguments.length > 0 ? "(...)" : "()");
    default:
      return null;
  }
}
