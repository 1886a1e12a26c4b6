/** 6.7.7: a type as the user would write it, for messages. */
import { ATOMIC, CONST, type IntegerType, RESTRICT, type Type, VOLATILE } from "../../memory-model/types.js";

export const QUALIFIERS = { const: CONST, volatile: VOLATILE, restrict: RESTRICT, _Atomic: ATOMIC } as const;

export function qualifierNames(qualifiers: number): string {
  return Object.entries(QUALIFIERS)
    .filter(([, bit]) => qualifiers & bit)
    .map(([name]) => name)
    .join(" ");
}

export function typeName(type: Type): string {
  return declare(type, "");
}

/** The type's name in backquotes. */
export function quoted(type: Type): string {
  return `\`${typeName(type)}\``;
}

function words(...parts: string[]): string {
  return parts.filter((part) => part !== "").join(" ");
}

/** Writes `type` around the abstract declarator `inner`. */
export function declare(type: Type, inner: string): string {
  const qualifiers = qualifierNames(type.qualifiers);
  const named = (name: string): string => words(qualifiers, name) + (/^$|^\[/.test(inner) ? inner : ` ${inner}`);
  const grouped = inner.startsWith("*") ? `(${inner})` : inner;
  if (type.alias !== undefined) return named(type.alias);
  switch (type.kind) {
    case "void":
      return named("void");
    case "integer":
      return named(integerName(type));
    case "floating":
      return named(type.rank);
    case "complex":
      return named(`${typeName(type.real)} _Complex`);
    case "record":
      return named(`${type.definition.keyword} ${type.definition.tag ?? "<anonymous>"}`);
    case "pointer":
      return type.nullptr ? named("nullptr_t") : declare(type.referenced, `*${words(qualifiers, inner)}`);
    case "array":
      return declare(
        type.element,
        `${grouped}[${typeof type.length === "number" ? type.length : type.length ? "*" : ""}]`,
      );
    case "function": {
      const parameters = [...(type.parameters ?? []).map(typeName), ...(type.variadic ? ["..."] : [])];
      return declare(type.returns, `${grouped}(${parameters.join(", ") || (type.parameters ? "void" : "")})`);
    }
  }
}

function integerName(type: IntegerType): string {
  if (type.enumeration) return `enum ${type.enumeration.tag ?? "<anonymous>"}`;
  if (type.rank === "bool") return "_Bool";
  if (type.plain) return "char";
  const sign = type.signed ? (type.rank === "char" ? "signed" : "") : "unsigned";
  if (type.rank === "_BitInt") return words(sign, `_BitInt(${type.width})`);
  return words(sign, type.rank) + (type.width < 8 * type.size ? `:${type.width}` : "");
}
