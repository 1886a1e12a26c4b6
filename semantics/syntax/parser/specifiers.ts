/** Declaration specifiers (6.7.1 to 6.7.5). */
import { InvalidProgram } from "../../diagnostics.js";
import type {
  AlignmentSpecifier,
  Attribute,
  Keyword,
  Qualifier,
  Specifiers,
  StorageClass,
  TypeKeyword,
  TypeSpecifier,
} from "../tree.js";
import { attributesIn } from "./attributes.js";
import { typeName } from "./declarators.js";
import { constantExpression, expression, typeNameOr } from "./expressions.js";
import { appended, NONE } from "./lists.js";
import { type Phrase, partOf, type Reader } from "./reader.js";
import { enumSpecifier, structOrUnionSpecifier } from "./tagged-types.js";

/** The specifiers of a phrase that has some. */
export function specifiersOf(reader: Reader, owner: Phrase): Specifiers {
  const { start, end, parts } = partOf(owner, "specifiers") as Phrase;
  let storageClasses: readonly Keyword<StorageClass>[] = NONE;
  let typeSpecifiers: readonly TypeSpecifier[] = NONE;
  let qualifiers: readonly Keyword<Qualifier>[] = NONE;
  let functionSpecifiers: readonly Keyword<"inline" | "_Noreturn">[] = NONE;
  let alignments: readonly AlignmentSpecifier[] = NONE;
  let attributes: readonly Attribute[] = NONE;
  for (const part of parts) {
    switch (part.rule) {
      case "storageClass":
        storageClasses = appended(storageClasses, reader.keyword(part.start));
        break;
      case "qualifier":
      case "atomicQualifier":
        qualifiers = appended(qualifiers, reader.keyword(part.start));
        break;
      case "functionSpecifier":
        functionSpecifiers = appended(functionSpecifiers, reader.keyword(part.start));
        break;
      case "alignmentSpecifier": {
        const operand = reader.inside(part.start + 1, () => typeNameOr(reader, constantExpression));
        alignments = appended(alignments, { ...reader.node(part.start, part.end), operand });
        break;
      }
      case "gnuAttribute":
      case "standardAttribute":
        attributes = attributes.concat(attributesIn(reader, [part]));
        break;
      default:
        typeSpecifiers = appended(typeSpecifiers, typeSpecifier(reader, part));
    }
  }
  const { location, bundled } = reader.node(start, end);
  return { location, bundled, storageClasses, typeSpecifiers, qualifiers, functionSpecifiers, alignments, attributes };
}

/** A specifier-qualifier list (6.7.2.1p1), which has neither storage classes nor function specifiers. */
export function specifierQualifiersOf(reader: Reader, owner: Phrase, place: string): Specifiers {
  const specifiers = specifiersOf(reader, owner);
  rejectKeywords(specifiers.storageClasses, place);
  rejectKeywords(specifiers.functionSpecifiers, place);
  return specifiers;
}

export function rejectKeywords(keywords: readonly Keyword<string>[], place: string): void {
  const keyword = keywords.at(0);
  if (keyword) throw new InvalidProgram(`\`${keyword.name}\` cannot appear in ${place}`, keyword.location);
}

function typeSpecifier(reader: Reader, phrase: Phrase): TypeSpecifier {
  const { rule, start, end } = phrase;
  if (rule === "typeKeyword") return reader.keyword<TypeKeyword>(start);
  const node = reader.node(start, end);
  switch (rule) {
    case "typedefName":
      return { kind: "typedef-name", location: node.location, bundled: node.bundled, name: reader.textAt(start) };
    case "atomicSpecifier":
      return { kind: "atomic", ...node, type: reader.inside(start + 1, typeName) };
    case "bitIntSpecifier":
      return { kind: "bit-int", ...node, width: reader.inside(start + 1, constantExpression) };
    case "typeofSpecifier": {
      const kind = reader.spelling<"typeof" | "typeof_unqual">(start);
      return { kind, ...node, operand: reader.inside(start + 1, () => typeNameOr(reader, expression)) };
    }
    case "enumSpecifier_definition":
    case "enumSpecifier_reference":
      return enumSpecifier(reader, phrase);
    default:
      return structOrUnionSpecifier(reader, phrase);
  }
}
