/** GNU's `__attribute__((...))` and C23's `[[...]]`. */
import type { Attribute, Expression, TypeName } from "../tree.js";
import { typeNameFrom } from "./declarators.js";
import { assignmentExpression } from "./expressions.js";
import { NONE } from "./lists.js";
import { type Phrase, partOf, type Reader } from "./reader.js";

/** The standard attributes that take an argument. Any balanced tokens may follow one that we do not know. */
const WITH_ARGUMENT = ["deprecated", "nodiscard"];

export function isAttribute({ rule }: Phrase): boolean {
  return rule === "gnuAttribute" || rule === "standardAttribute";
}

/** The attributes among some phrases. */
export function attributesIn(reader: Reader, phrases: readonly Phrase[]): readonly Attribute[] {
  if (!phrases.some(isAttribute)) return NONE;
  const attributes: Attribute[] = [];
  for (const phrase of phrases) if (isAttribute(phrase)) addAttributes(reader, phrase, attributes);
  return attributes;
}

export function gnuAttributes(reader: Reader): readonly Attribute[] {
  return attributesIn(reader, reader.match("gnuAttributes").parts);
}

function addAttributes(reader: Reader, { rule, start }: Phrase, attributes: Attribute[]): void {
  const syntax = rule === "gnuAttribute" ? "gnu" : "standard";
  if (syntax === "standard") reader.requireStandard(2023, "an attribute in `[[ ]]`", start);
  reader.inside(syntax === "gnu" ? start + 1 : start, () => {
    if (syntax === "gnu" && reader.textAt(reader.position) !== "(") reader.fail("`(`");
    for (const item of reader.group(() => reader.list(() => attribute(reader, syntax)))) {
      if (item) attributes.push(item);
    }
  });
}

export function attribute(reader: Reader, syntax: Attribute["syntax"]): Attribute | null {
  const phrase = reader.match("attributeItem");
  const words = phrase.parts
    .filter((part) => part.rule === "word")
    .map((part) => reader.textAt(part.start).replace(/^__(.+)__$/, "$1"));
  const name = words.pop();
  if (name === undefined) return null;
  const prefix = words.pop() ?? null;
  const known = syntax === "gnu" || (prefix === null ? WITH_ARGUMENT.includes(name) : prefix === "gnu");
  const group = partOf(phrase, "parentheses");
  const parsed = group && known ? reader.inside(group.start, attributeArguments) : [];
  return { ...reader.node(phrase.start), syntax, prefix, name, arguments: parsed };
}

function attributeArguments(reader: Reader): (Expression | TypeName)[] {
  if (reader.at("close")) return [];
  return reader.list(() => {
    const [part] = reader.match("attributeArgumentHead").parts;
    if (!part) return assignmentExpression(reader);
    return part.rule === "bareName" ? reader.identifier(part.start) : typeNameFrom(reader, part);
  });
}
