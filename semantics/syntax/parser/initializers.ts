/** Initializers (6.7.9). */
import type { Designator, Initializer, InitializerItem, InitializerList, MemberDesignator } from "../tree.js";
import { assignmentExpression, constantExpression } from "./expressions.js";
import type { Phrase, Reader } from "./reader.js";

const NO_DESIGNATORS: readonly Designator[] = [];

export function initializer(reader: Reader): Initializer {
  const start = reader.position;
  return reader.accept("braces") ? initializerList(reader, start) : assignmentExpression(reader);
}

export function initializerList(reader: Reader, opener: number): InitializerList {
  const items = reader.inside(opener, initializerItems);
  if (items.length === 0) reader.requireStandard(2023, "an empty initializer", opener);
  return { kind: "initializer-list", ...reader.node(opener, reader.input.after[opener]), items };
}

function initializerItems(reader: Reader): InitializerItem[] {
  const items: InitializerItem[] = [];
  while (!reader.at("close")) {
    const start = reader.position;
    const designators = designation(reader);
    const value = initializer(reader);
    items.push({
      location: reader.location(start),
      bundled: reader.isBundled(start),
      designators,
      initializer: value,
    });
    if (!reader.at("close")) reader.expect("comma", "`,` or `}`");
  }
  return items;
}

function designation(reader: Reader): readonly Designator[] {
  const { rule, start, parts } = reader.match("designation");
  if (rule === "designation_none") return NO_DESIGNATORS;
  if (rule === "designation_standard") reader.requireStandard(1999, "a designated initializer", start);
  else reader.extension("a designator without `=`", start, "6.7.9p1");
  return parts
    .filter((part) => part.rule !== "equals" && part.rule !== "colon")
    .map((part) => (part.rule === "brackets" ? arrayDesignator(reader, part) : memberDesignator(reader, part)));
}

/** From a phrase that ends in the member's name. */
export function memberDesignator(reader: Reader, { start, end }: Phrase): MemberDesignator {
  return { kind: "member-designator", ...reader.node(start, end), member: reader.identifier(end - 1) };
}

function arrayDesignator(reader: Reader, { start, end }: Phrase): Designator {
  const node = reader.node(start, end);
  return reader.inside(start, (): Designator => {
    const first = constantExpression(reader);
    if (!reader.accept("ellipsis")) return { kind: "index-designator", ...node, index: first };
    reader.extension("a range of array elements", start, "6.7.9p1");
    return { kind: "range-designator", ...node, first, last: constantExpression(reader) };
  });
}
