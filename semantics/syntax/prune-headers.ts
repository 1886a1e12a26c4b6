/** Drops the declarations of bundled headers that a translation unit has no use for, so that they are never parsed. */
import type { TokenList } from "./token-list.js";

interface Declaration {
  readonly start: number;
  readonly end: number;
  needed: boolean;
}

/** What an identifier is known by here: twice the number of its lexeme, plus one as a tag (6.2.3). */
type Name = number;

function nameAt(tokens: TokenList, index: number): Name {
  const before = tokens.textAt(index - 1);
  return 2 * tokens.lexemeAt(index) + (before === "struct" || before === "union" || before === "enum" ? 1 : 0);
}

/** It works in place. */
export function pruneHeaders(tokens: TokenList): TokenList {
  const declarations: Declaration[] = [];
  const declaring = new Map<Name, Declaration[]>();
  const isWanted = new Uint8Array(2 * tokens.lexemes.length);
  const wanted: Name[] = [];
  const want = (start: number, end: number): void => {
    for (let index = start; index < end; index++) {
      if (tokens.kindAt(index) !== "identifier") continue;
      const name = nameAt(tokens, index);
      if (!isWanted[name]) wanted.push(name);
      isWanted[name] = 1;
    }
  };

  for (let start = 0; start < tokens.length; ) {
    const end = isInHeader(tokens, start) ? endOfDeclaration(tokens, start) : null;
    if (end === null) {
      const next = nextInHeader(tokens, start + 1);
      want(start, next);
      start = next;
      continue;
    }
    const names = namesDeclared(tokens, start, end);
    const declaration = { start, end, needed: names.length === 0 };
    declarations.push(declaration);
    if (declaration.needed) want(start, end);
    for (const name of names) if (!declaring.get(name)?.push(declaration)) declaring.set(name, [declaration]);
    start = end;
  }

  // A unit that only includes headers is not empty (6.9p1).
  if (wanted.length === 0 && declarations.length > 0) want(declarations[0].start, declarations[0].end);
  // Iterating over an array also visits what is added to it meanwhile.
  for (const name of wanted) {
    for (const declaration of declaring.get(name) ?? []) {
      if (!declaration.needed) want(declaration.start, declaration.end);
      declaration.needed = true;
    }
  }

  tokens.remove(declarations.filter(({ needed }) => !needed));
  return tokens;
}

function isInHeader(tokens: TokenList, index: number): boolean {
  return tokens.isInHeader(index) && tokens.kindAt(index) !== "pragma";
}

function nextInHeader(tokens: TokenList, start: number): number {
  let index = start;
  while (index < tokens.length && !tokens.isInHeader(index)) index++;
  return index;
}

/** Just past the `;`, or the `}` of a function body, that ends the declaration; null if the header ends first. */
function endOfDeclaration(tokens: TokenList, start: number): number | null {
  let depth = 0;
  let inBody = false;
  for (let index = start; index < tokens.length && isInHeader(tokens, index); index++) {
    const text = tokens.textAt(index);
    if (text === "{" && depth++ === 0) inBody = opensBody(tokens, index);
    else if (text === "}" && --depth === 0 && inBody) return index + 1;
    else if (text === ";" && depth === 0) return index + 1;
  }
  return null;
}

/** A function's body follows its parameters; the members of `struct __attribute__((packed)) {` follow `))` too. */
function opensBody(tokens: TokenList, brace: number): boolean {
  if (tokens.textAt(brace - 1) !== ")") return false;
  let index = brace - 1;
  for (let depth = 1; depth > 0 && index > 0; ) {
    const text = tokens.textAt(--index);
    depth += text === ")" ? 1 : text === "(" ? -1 : 0;
  }
  return !OPERAND_TAKERS.test(tokens.textAt(index - 1));
}

const OPERAND_TAKERS = /^(?:__attribute__|__asm__|__typeof__|typeof|_Alignas|_Atomic|_BitInt|_Static_assert)$/;
const DECLARATOR_ENDS = new Set([";", ",", "(", ")", "[", "=", "__attribute__", "__asm__"]);
const SPECIFIERS =
  /^(?:void|char|short|int|long|float|double|(?:un)?signed|const|volatile|struct|union|enum|typedef|extern|static|_Bool|_Complex|_Noreturn|__extension__)$/;

/** The ordinary identifiers and tags that a declaration brings in. To list too many only keeps it more often. */
function namesDeclared(tokens: TokenList, start: number, end: number): Name[] {
  const names: Name[] = [];
  /** For each open bracket, what it holds: a nested declarator, enumerators, or nothing that has file scope. */
  const open: ("declarator" | "enumerators" | "other")[] = [];
  for (let index = start; index < end; index++) {
    const text = tokens.textAt(index);
    const after = tokens.textAt(index + 1);
    const inside = open[open.length - 1] ?? "declarator";
    if (text === "(") open.push(inside === "declarator" && after === "*" ? "declarator" : "other");
    else if (text === "[") open.push("other");
    else if (text === "{")
      open.push(tokens.textAt(index - 1) === "enum" || tokens.textAt(index - 2) === "enum" ? "enumerators" : "other");
    else if (text === ")" || text === "]" || text === "}") open.pop();
    else if (tokens.kindAt(index) === "identifier") {
      const name = nameAt(tokens, index);
      if (name % 2 === 1) {
        // A typedef or object that first mentions a tag gives it file scope, as a definition does.
        if (after === "{" || after === ";" || (open.length === 0 && tokens.textAt(start) === "typedef"))
          names.push(name);
      } else if (inside === "enumerators") {
        if (["{", ","].includes(tokens.textAt(index - 1))) names.push(name);
      } else if (inside === "declarator" && DECLARATOR_ENDS.has(after)) {
        const isTypeName = after === "(" && tokens.textAt(index + 2) === "*";
        if (!isTypeName && !SPECIFIERS.test(text) && !OPERAND_TAKERS.test(text)) names.push(name);
      }
    }
  }
  return names;
}
