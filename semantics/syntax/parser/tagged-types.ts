/** Structure, union and enumeration specifiers (6.7.2.1, 6.7.2.2). */
import type {
  Declarator,
  Enumerator,
  EnumSpecifier,
  Identifier,
  MemberDeclaration,
  MemberDeclarator,
  Pragma,
  StaticAssertion,
  StructOrUnionSpecifier,
} from "../tree.js";
import { attributesIn, gnuAttributes } from "./attributes.js";
import { staticAssertion, underExtension } from "./declarations.js";
import { declaratorFrom } from "./declarators.js";
import { constantExpression } from "./expressions.js";
import { type Phrase, partOf, type Reader } from "./reader.js";
import { specifierQualifiersOf } from "./specifiers.js";

type Member = MemberDeclaration | StaticAssertion | Pragma;

function tagOf(reader: Reader, phrase: Phrase): Identifier | null {
  const name = partOf(phrase, "name");
  return name ? reader.identifier(name.start) : null;
}

export function structOrUnionSpecifier(reader: Reader, phrase: Phrase): StructOrUnionSpecifier {
  const body = partOf(phrase, "braces");
  return {
    kind: reader.spelling<"struct" | "union">(phrase.start),
    ...reader.node(phrase.start, phrase.end),
    tag: tagOf(reader, phrase),
    members: body ? reader.inside(body.start, members) : null,
    attributes: attributesIn(reader, phrase.parts),
  };
}

function members(reader: Reader): Member[] {
  const items: Member[] = [];
  reader.items(items, "members", () => {
    const head = reader.match("memberItemHead", "a member declaration");
    if (head.rule === "semicolon") reader.extension("an extra `;` among members", head.start, "6.7.2.1p1");
    else if (head.rule === "staticAssertion") items.push(staticAssertion(reader, head));
    else items.push(underExtension(reader, head, (extension) => memberDeclaration(reader, head, extension)));
  });
  return items;
}

function memberDeclaration(reader: Reader, head: Phrase, extension: boolean): MemberDeclaration {
  const specifiers = specifierQualifiersOf(reader, head, "the declaration of a member");
  const declarators = reader.at("semicolon") || reader.at("close") ? [] : reader.list(() => memberDeclarator(reader));
  if (reader.at("close"))
    reader.extension("leaving out the `;` after the last member", reader.position - 1, "6.7.2.1p1");
  else reader.terminate("`;` after the member");
  return { kind: "member-declaration", ...reader.node(head.start), extension, specifiers, declarators };
}

function memberDeclarator(reader: Reader): MemberDeclarator {
  const phrase = reader.match("memberDeclaratorHead", "a name for the member");
  const leading = attributesIn(reader, phrase.parts);
  const named = partOf(phrase, "declarator");
  const declarator: Declarator = named
    ? declaratorFrom(reader, named)
    : { ...reader.node(phrase.start), name: null, derivations: [], attributes: [] };
  const width = phrase.rule === "bitFieldHead" ? constantExpression(reader) : null;
  const attributes = leading.concat(gnuAttributes(reader));
  return { ...reader.node(phrase.start), declarator, width, attributes };
}

export function enumSpecifier(reader: Reader, phrase: Phrase): EnumSpecifier {
  const base = partOf(phrase, "underlyingType");
  const body = partOf(phrase, "braces");
  if (base) reader.requireStandard(2023, "an underlying type for an enumeration", base.start);
  return {
    kind: "enum",
    ...reader.node(phrase.start, phrase.end),
    tag: tagOf(reader, phrase),
    underlyingType: base ? specifierQualifiersOf(reader, base, "the underlying type of an enumeration") : null,
    enumerators: body ? reader.inside(body.start, enumerators) : null,
    attributes: attributesIn(reader, phrase.parts),
  };
}

function enumerators(reader: Reader): Enumerator[] {
  const items = [enumerator(reader)];
  while (!reader.at("close")) {
    reader.expect("comma", "`,` or `}`");
    if (reader.at("close")) reader.requireStandard(1999, "a comma after the last enumerator", reader.position - 1);
    else items.push(enumerator(reader));
  }
  return items;
}

function enumerator(reader: Reader): Enumerator {
  const phrase = reader.match("enumerationConstant", "a name for an enumerator");
  const name = reader.identifier(phrase.start);
  const attributes = attributesIn(reader, phrase.parts);
  const value = reader.accept("equals") ? constantExpression(reader) : null;
  // Its scope begins only after its value (6.2.1p7).
  reader.scopes.declare(name.name, false, phrase.start);
  return { ...reader.node(phrase.start), name, attributes, value };
}
