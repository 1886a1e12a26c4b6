/** GNU's `asm` statements. */
import type { AsmOperand, AsmStatement, Identifier } from "../tree.js";
import { expression } from "./expressions.js";
import { type Phrase, partOf, type Reader } from "./reader.js";

export function asmStatement(reader: Reader, phrase: Phrase): AsmStatement {
  return reader.inside((partOf(phrase, "parentheses") as Phrase).start, () => ({
    kind: "asm",
    ...reader.node(phrase.start, phrase.end),
    template: reader.string(),
    outputs: section(reader, asmOperand),
    inputs: section(reader, asmOperand),
    clobbers: section(reader, () => reader.string()),
    labels: section(reader, label),
  }));
}

function section<Item>(reader: Reader, item: (reader: Reader) => Item): Item[] {
  if (!reader.accept("colon") || reader.at("colon") || reader.at("close")) return [];
  return reader.list(() => item(reader));
}

function asmOperand(reader: Reader): AsmOperand {
  const { start, parts } = reader.match("asmOperand", "an operand");
  const [constraint, value] = parts.slice(-2);
  if (parts[0].rule === "brackets") reader.inside(start, label);
  return {
    ...reader.node(start),
    constraint: reader.stringAt(constraint.start),
    value: reader.inside(value.start, expression),
  };
}

function label(reader: Reader): Identifier {
  return reader.identifier(reader.match("name", "a name").start);
}
