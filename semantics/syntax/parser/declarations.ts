/** Declarations (6.7) and function definitions (6.9.1), which begin alike. */
import type {
  Declaration,
  Declarator,
  FunctionDefinition,
  FunctionDerivation,
  InitDeclarator,
  Specifiers,
  StaticAssertion,
} from "../tree.js";
import { attributesIn } from "./attributes.js";
import { declaratorFrom } from "./declarators.js";
import { constantExpression } from "./expressions.js";
import { initializer } from "./initializers.js";
import { type Phrase, partOf, type Reader } from "./reader.js";
import { specifiersOf } from "./specifiers.js";
import { compoundStatement } from "./statements.js";

/** Parses the rest of something whose head may start with `__extension__`. */
export function underExtension<Result>(reader: Reader, head: Phrase, parse: (extension: boolean) => Result): Result {
  const extension = head.parts[0].rule === "extensionKeyword";
  if (extension) reader.extensionDepth++;
  const result = parse(extension);
  if (extension) reader.extensionDepth--;
  return result;
}

export function staticAssertion(reader: Reader, head: Phrase): StaticAssertion {
  const group = partOf(head, "parentheses") as Phrase;
  return underExtension(reader, head, () =>
    reader.inside(group.start, (): StaticAssertion => {
      const condition = constantExpression(reader);
      const message = reader.accept("comma") ? reader.string() : null;
      if (!message) reader.requireStandard(2023, "a static assertion without a message", group.start - 1);
      return { kind: "static-assertion", ...reader.node(head.start, head.end), condition, message };
    }),
  );
}

/** A declaration, in a place where a function cannot be defined. */
export function declaration(reader: Reader, head: Phrase): Declaration {
  return underExtension(reader, head, (extension) => {
    const specifiers = specifiersOf(reader, head);
    const first = reader.at("semicolon") ? null : declare(reader, specifiers, "a name to declare");
    return finishDeclaration(reader, head, extension, specifiers, first);
  });
}

export function declarationOrDefinition(reader: Reader, head: Phrase): Declaration | FunctionDefinition {
  return underExtension(reader, head, (extension): Declaration | FunctionDefinition => {
    const specifiers = specifiersOf(reader, head);
    if (reader.at("semicolon")) return finishDeclaration(reader, head, extension, specifiers, null);
    const first = declare(reader, specifiers, expectedAfter(reader, head));
    const { declarator } = first;
    const derivation = declarator.derivations.at(-1);
    if (derivation?.kind !== "function" || !startsDefinition(first.phrase, derivation)) {
      return finishDeclaration(reader, head, extension, specifiers, first);
    }
    const { parameterDeclarations, body } = functionBody(reader, derivation);
    return {
      kind: "function-definition",
      ...reader.node(head.start),
      extension,
      specifiers,
      declarator,
      parameterDeclarations,
      body,
    };
  });
}

function expectedAfter(reader: Reader, head: Phrase): string {
  if (head.start === head.end) return "a declaration";
  return reader.textAt(head.end - 1) === "}" ? "`;` or a name to declare" : "a name to declare";
}

function startsDefinition(phrase: Phrase, derivation: FunctionDerivation): boolean {
  if (partOf(phrase, "functionBody")) return true;
  return derivation.identifiers.length > 0 && partOf(phrase, "oldStyleParameters") !== undefined;
}

function functionBody(
  reader: Reader,
  derivation: FunctionDerivation,
): Pick<FunctionDefinition, "parameterDeclarations" | "body"> {
  const scope = reader.scopes.enter();
  for (const name of reader.hiddenByParameters.get(derivation) ?? [])
    reader.scopes.declare(name, false, reader.position);
  const parameterDeclarations: Declaration[] = [];
  while (!reader.at("braces")) {
    parameterDeclarations.push(declaration(reader, reader.match("declarationHead", "the body of the function")));
  }
  const body = compoundStatement(reader);
  reader.scopes.leave(scope);
  return { parameterDeclarations, body };
}

interface Declared {
  readonly phrase: Phrase;
  readonly declarator: Declarator;
}

/** Reads a declarator, whose name is in scope from its end on (6.2.1p7). */
function declare(reader: Reader, specifiers: Specifiers, expected: string): Declared {
  const phrase = reader.match("initDeclaratorHead", expected);
  const part = partOf(phrase, "declarator") as Phrase;
  const declarator = declaratorFrom(reader, part);
  const isTypedef = specifiers.storageClasses.some(({ name }) => name === "typedef");
  if (declarator.name) reader.scopes.declare(declarator.name.name, isTypedef, part.end - 1);
  return { phrase, declarator };
}

function finishDeclaration(
  reader: Reader,
  head: Phrase,
  extension: boolean,
  specifiers: Specifiers,
  first: Declared | null,
): Declaration {
  const declarators = first ? [initDeclarator(reader, first)] : [];
  while (reader.accept("comma"))
    declarators.push(initDeclarator(reader, declare(reader, specifiers, "a name to declare")));
  reader.terminate("`;` after the declaration");
  const { location, bundled } = reader.node(head.start);
  return { kind: "declaration", location, bundled, extension, specifiers, declarators };
}

function initDeclarator(reader: Reader, { phrase, declarator }: Declared): InitDeclarator {
  const tail = partOf(phrase, "declaratorTail");
  const label = tail && partOf(tail, "asmLabel");
  const asmLabel = label ? reader.inside(label.start + 1, () => reader.string()) : null;
  const attributes = attributesIn(reader, phrase.parts.concat(tail?.parts ?? []));
  const value = reader.accept("equals") ? initializer(reader) : null;
  const { location, bundled } = reader.node(phrase.start);
  return { location, bundled, declarator, asmLabel, attributes, initializer: value };
}
