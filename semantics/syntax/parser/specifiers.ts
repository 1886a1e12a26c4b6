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
import { addAttributes } from "./attributes.js";
import { typeName } from "./declarators.js";
import { constantExpression, expression, typeNameOr } from "./expressions.js";
import type { Phrase, Reader } from "./reader.js";
import { enumSpecifier, structOrUnionSpecifier } from "./tagged-types.js";

/** The specifiers of a phrase that has some. */
export function specifiersOf(reader: Reader, owner: Phrase): Specifiers {
  const { start, end, parts } = owner.parts.find((part) => part.rule === "specifiers") as Phrase;
  const storageClasses: Keyword<StorageClass>[] = [];
  const typeSpecifiers: TypeSpecifier[] = [];
  const qualifiers: Keyword<Qualifier>[] = [];
  const functionSpecifiers: Keyword<"inline" | "_Noreturn">[] = [];
  const alignments: AlignmentSpecifier[] = [];
  const attributes: Attribute[] = [];
  for (const part of parts) {
    switch (part.rule) {
      case "storageClass":
        storageClasses.push(reader.keyword(part.start));
        break;
      case "qualifier":
      case "atomicQualifier":
        qualifiers.push(reader.keyword(part.start));
        break;
      case "functionSpecifier":
        functionSpecifiers.push(reader.keyword(part.start));
        break;
      case "alignmentSpecifier": {
        const operand = reader.inside(part.start + 1, () => typeNameOr(reader, constantExpression));
        alignments.push({ ...reader.node(part.start, part.end), operand });
        break;
      }
      case "gnuAttribute":
      case "standardAttribute":
        addAttributes(reader, part, attributes);
        break;
      default:
        typeSpecifiers.push(typeSpecifier(reader, part));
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

export function rejectKeywords([keyword]: readonly Keyword<string>[], place: string): void {
  if (keyword) throw new InvalidProgram(`\`${keyword.name}\` cannot appear in ${place}`, keyword.location);
}

function typeSpecifier(reader: Reader, phrase: Phrase): TypeSpecifier {
  const { rule, start, end } = phrase;
  if (rule === "typeKeyword") return reader.keyword<TypeKeyword>(start);
  const node = reader.node(start, end);
  switch (rule) {
    case "typedefName":
      return { kind: "typedef-name", ...node, name: reader.token(start).text };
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
