/** Declarators (6.7.6) and type names (6.7.7). */
import type {
  ArrayDerivation,
  Attribute,
  Declarator,
  Derivation,
  FunctionDerivation,
  Identifier,
  Keyword,
  ParameterDeclaration,
  Qualifier,
  Specifiers,
  TypeName,
} from "../tree.js";
import { attributesIn, gnuAttributes } from "./attributes.js";
import { assignmentExpression } from "./expressions.js";
import { NONE } from "./lists.js";
import { type Phrase, partOf, type Reader } from "./reader.js";
import { rejectKeywords, specifierQualifiersOf, specifiersOf } from "./specifiers.js";

type Parameters = Pick<FunctionDerivation, "parameters" | "forward" | "variadic" | "identifiers">;

export function typeName(reader: Reader): TypeName {
  return typeNameFrom(reader, reader.match("typeName", "a type"));
}

export function optionalTypeName(reader: Reader): TypeName | null {
  const [phrase] = reader.match("optionalTypeName").parts;
  return phrase ? typeNameFrom(reader, phrase) : null;
}

export function typeNameFrom(reader: Reader, phrase: Phrase): TypeName {
  return withAbstractDeclarator(reader, phrase, specifierQualifiersOf(reader, phrase, "a type name"));
}

export function compoundLiteralType(reader: Reader): TypeName {
  const phrase = reader.match("typeName", "a type");
  const specifiers = specifiersOf(reader, phrase);
  rejectKeywords(specifiers.functionSpecifiers, "a compound literal");
  if (specifiers.storageClasses.length > 0)
    reader.requireStandard(2023, "a storage class in a compound literal", phrase.start);
  return withAbstractDeclarator(reader, phrase, specifiers);
}

function withAbstractDeclarator(reader: Reader, phrase: Phrase, specifiers: Specifiers): TypeName {
  const declarator = declaratorFrom(reader, partOf(phrase, "abstractDeclarator") as Phrase);
  const { location, bundled } = reader.node(phrase.start, phrase.end);
  return { kind: "type-name", location, bundled, specifiers, declarator };
}

/** From a phrase of any of the three sorts of declarator. */
export function declaratorFrom(reader: Reader, { rule, start, end, parts }: Phrase): Declarator {
  const pointers: Derivation[] = [];
  const suffixes: Derivation[] = [];
  let name: Identifier | null = null;
  let nested: readonly Derivation[] = NONE;
  let attributes: readonly Attribute[] = NONE;
  for (const part of parts) {
    if (part.rule === "pointer") {
      const qualifiers = qualifiersIn(reader, part.parts);
      const { location, bundled } = reader.node(part.start, part.end);
      pointers.push({ kind: "pointer", location, bundled, qualifiers, attributes: attributesIn(reader, part.parts) });
    } else if (part.rule === "arraySuffix") {
      suffixes.push(arrayDerivation(reader, part));
    } else if (part.rule === "functionSuffix") {
      suffixes.push(functionDerivation(reader, part));
    } else if (part.rule === "declaredName") {
      name = reader.identifier(part.start);
      attributes = attributesIn(reader, part.parts);
    } else if (part.rule !== "omitted") {
      const inner = nestedDeclarator(reader, rule, part.start);
      name = inner.name;
      nested = inner.derivations;
      attributes = inner.attributes;
    }
  }
  const { location, bundled } = reader.node(start, end);
  const isPlain = pointers.length + suffixes.length === 0;
  const derivations = isPlain ? nested : pointers.concat(suffixes.reverse(), nested);
  return { location, bundled, name, derivations, attributes };
}

function nestedDeclarator(reader: Reader, rule: string, opener: number): Declarator {
  return reader.inside(opener, () => {
    const attributes = gnuAttributes(reader);
    const inner = declaratorFrom(reader, reader.match(rule, "a name to declare"));
    return { ...inner, attributes: attributes.concat(inner.attributes) };
  });
}

function qualifiersIn(reader: Reader, parts: readonly Phrase[]): readonly Keyword<Qualifier>[] {
  if (parts.length < 2 && parts[0]?.rule === "star") return NONE;
  return parts
    .filter(({ rule }) => rule === "qualifier" || rule === "atomicKeyword")
    .map(({ start }) => reader.keyword<Qualifier>(start));
}

function arrayDerivation(reader: Reader, suffix: Phrase): ArrayDerivation {
  const bounds = reader.inside(suffix.start, () => {
    const phrase = reader.match("arrayBounds");
    const { parts, start } = phrase;
    const storageClasses = parts
      .filter(({ rule }) => rule === "storageClass")
      .map((part) => reader.keyword(part.start));
    const isStatic = storageClasses[0]?.name === "static";
    rejectKeywords(storageClasses.slice(isStatic ? 1 : 0), "this place between `[` and `]`");
    const unspecified = partOf(phrase, "unspecifiedSize");
    if (parts.length > 0) reader.requireStandard(1999, "`static`, `*` or a qualifier between `[` and `]`", start);
    if (unspecified && isStatic) reader.position = unspecified.start;
    let size: ArrayDerivation["size"] = unspecified ? "*" : null;
    if (isStatic || !reader.at("close")) size = assignmentExpression(reader);
    return { qualifiers: qualifiersIn(reader, parts), static: isStatic, size };
  });
  return {
    kind: "array",
    ...reader.node(suffix.start, suffix.end),
    ...bounds,
    attributes: attributesIn(reader, suffix.parts),
  };
}

function functionDerivation(reader: Reader, { start, end, parts }: Phrase): FunctionDerivation {
  const prototypeScope = reader.scopes.enter();
  const list = reader.inside(start, parameters);
  const hidden = reader.scopes.leave(prototypeScope);
  const derivation: FunctionDerivation = {
    kind: "function",
    ...reader.node(start, end),
    ...list,
    attributes: attributesIn(reader, parts),
  };
  if (hidden.length > 0) reader.hiddenByParameters.set(derivation, hidden);
  return derivation;
}

function parameters(reader: Reader): Parameters {
  const closed = !reader.input.unclosed.has(reader.position - 1);
  if (reader.at("close")) return { parameters: null, variadic: false, identifiers: [] };
  if (reader.match("firstIdentifier").parts.length > 0) {
    const identifiers = [reader.identifier(reader.position - 1)];
    while (reader.accept("comma")) {
      reader.expect("identifier", "a parameter name");
      identifiers.push(reader.identifier(reader.position - 1));
    }
    return { parameters: null, variadic: false, identifiers };
  }
  const declarations: ParameterDeclaration[] = [];
  let ahead: Pick<Parameters, "forward"> = {};
  const endsForward = (): boolean => {
    if (!closed || !reader.at("semicolon")) return false;
    reader.extension("a forward declaration of a parameter", reader.position, "6.7.6p1");
    ahead = { forward: [...(ahead.forward ?? []), ...declarations.splice(0)] };
    return reader.accept("semicolon");
  };
  do {
    const phrase = reader.match("parameter", "a parameter declaration");
    if (phrase.rule === "ellipsis") {
      if (declarations.length === 0) reader.requireStandard(2023, "`...` with no parameter before it", phrase.start);
      return { parameters: declarations, variadic: true, identifiers: [], ...ahead };
    }
    declarations.push(parameterDeclaration(reader, phrase));
  } while (reader.accept("comma") || endsForward());
  return { parameters: declarations, variadic: false, identifiers: [], ...ahead };
}

function parameterDeclaration(reader: Reader, phrase: Phrase): ParameterDeclaration {
  const specifiers = specifiersOf(reader, phrase);
  const declarator = declaratorFrom(reader, partOf(phrase, "parameterDeclarator") as Phrase);
  if (declarator.name) reader.scopes.declare(declarator.name.name, false, phrase.end - 1);
  const { location, bundled } = reader.node(phrase.start, phrase.end);
  return { location, bundled, specifiers, declarator, attributes: attributesIn(reader, phrase.parts) };
}
