/** Drops the declarations of bundled headers that a translation unit has no use for, so that they are never parsed. */
import { isBundledFile } from "./preprocessor/pp-token.js";
import type { Token } from "./token.js";

interface Declaration {
  readonly start: number;
  readonly end: number;
  needed: boolean;
}

/** What an identifier is known by here. Tags have a name space of their own (6.2.3). */
function nameAt(tokens: readonly Token[], index: number): string {
  const before = tokens[index - 1]?.text;
  const { text } = tokens[index];
  return before === "struct" || before === "union" || before === "enum" ? `tag ${text}` : text;
}

export function pruneHeaders(tokens: readonly Token[]): Token[] {
  const declarations: Declaration[] = [];
  const declaring = new Map<string, Declaration[]>();
  const wanted = new Set<string>();
  const want = (start: number, end: number): void => {
    for (let index = start; index < end; index++) {
      if (tokens[index].kind === "identifier") wanted.add(nameAt(tokens, index));
    }
  };

  for (let start = 0; start < tokens.length; ) {
    const end = isInHeader(tokens[start]) ? endOfDeclaration(tokens, start) : null;
    if (end === null) {
      want(start, ++start);
      continue;
    }
    const names = namesDeclared(tokens, start, end);
    const declaration = { start, end, needed: names.length === 0 };
    declarations.push(declaration);
    if (declaration.needed) want(start, end);
    for (const name of names) declaring.set(name, [...(declaring.get(name) ?? []), declaration]);
    start = end;
  }

  // A unit that only includes headers is not empty (6.9p1).
  if (wanted.size === 0 && declarations.length > 0) want(declarations[0].start, declarations[0].end);
  // Iterating over a set also visits what is added to it meanwhile.
  for (const name of wanted) {
    for (const declaration of declaring.get(name) ?? []) {
      if (!declaration.needed) want(declaration.start, declaration.end);
      declaration.needed = true;
    }
  }

  const dropped = new Uint8Array(tokens.length);
  for (const { start, end, needed } of declarations) if (!needed) dropped.fill(1, start, end);
  return tokens.filter((_, index) => !dropped[index]);
}

/** A header's macro that the user invokes yields bundled tokens too, but they are located in the user's file. */
function isInHeader(token: Token): boolean {
  return token.kind !== "pragma" && isBundledFile(token.location.file);
}

/** Just past the `;`, or the `}` of a function body, that ends the declaration; null if the header ends first. */
function endOfDeclaration(tokens: readonly Token[], start: number): number | null {
  let depth = 0;
  let inBody = false;
  for (let index = start; index < tokens.length && isInHeader(tokens[index]); index++) {
    const { text } = tokens[index];
    if (text === "{" && depth++ === 0) inBody = opensBody(tokens, index);
    else if (text === "}" && --depth === 0 && inBody) return index + 1;
    else if (text === ";" && depth === 0) return index + 1;
  }
  return null;
}

/** A function's body follows its parameters; the members of `struct __attribute__((packed)) {` follow `))` too. */
function opensBody(tokens: readonly Token[], brace: number): boolean {
  if (tokens[brace - 1]?.text !== ")") return false;
  let index = brace - 1;
  for (let depth = 1; depth > 0 && index > 0; ) {
    const { text } = tokens[--index];
    depth += text === ")" ? 1 : text === "(" ? -1 : 0;
  }
  return !OPERAND_TAKERS.test(tokens[index - 1]?.text ?? "");
}

const OPERAND_TAKERS = /^(?:__attribute__|__asm__|__typeof__|typeof|_Alignas|_Atomic|_BitInt|_Static_assert)$/;
const DECLARATOR_ENDS = new Set([";", ",", "(", ")", "[", "=", "__attribute__", "__asm__"]);
const SPECIFIERS =
  /^(?:void|char|short|int|long|float|double|(?:un)?signed|const|volatile|struct|union|enum|typedef|extern|static|_Bool|_Complex|_Noreturn|__extension__)$/;

/** The ordinary identifiers and tags that a declaration brings in. To list too many only keeps it more often. */
function namesDeclared(tokens: readonly Token[], start: number, end: number): string[] {
  const names: string[] = [];
  /** For each open bracket, what it holds: a nested declarator, enumerators, or nothing that has file scope. */
  const open: ("declarator" | "enumerators" | "other")[] = [];
  for (let index = start; index < end; index++) {
    const { kind, text } = tokens[index];
    const before = tokens[index - 1]?.text;
    const after = tokens[index + 1]?.text;
    const inside = open[open.length - 1] ?? "declarator";
    if (text === "(") open.push(inside === "declarator" && after === "*" ? "declarator" : "other");
    else if (text === "[") open.push("other");
    else if (text === "{") open.push(before === "enum" || tokens[index - 2]?.text === "enum" ? "enumerators" : "other");
    else if (text === ")" || text === "]" || text === "}") open.pop();
    else if (kind === "identifier") {
      const name = nameAt(tokens, index);
      if (name !== text) {
        // A typedef or object that first mentions a tag gives it file scope, as a definition does.
        if (after === "{" || after === ";" || (open.length === 0 && tokens[start].text === "typedef")) names.push(name);
      } else if (inside === "enumerators") {
        if (before === "{" || before === ",") names.push(name);
      } else if (inside === "declarator" && DECLARATOR_ENDS.has(after)) {
        const isTypeName = after === "(" && tokens[index + 2]?.text === "*";
        if (!isTypeName && !SPECIFIERS.test(text) && !OPERAND_TAKERS.test(text)) names.push(name);
      }
    }
  }
  return names;
}
