/** Preprocessed text, for `-E`. */
import type { Token } from "../token.js";
import type { Macro } from "./macros.js";
import { quoted, spell } from "./pp-token.js";

/** The files that a translation unit begins with unasked. */
export const PRELUDE = ["bits/va_list.h", "bits/int128_t.h", "bits/builtins.h"];

/** Whether two tokens, written with nothing between them, might be read as other tokens. */
function mightJoin(left: Token, right: Token): boolean {
  if (left.kind === "punctuator" && right.kind === "punctuator") {
    return /^(?:[-+*/%&|^<>=!]=|\+\+|--|->|<<|>>|&&|\|\||##|\.\.|\/[/*]|<[:%]|[:%]>|%:)$/.test(
      left.text.slice(-1) + right.text[0],
    );
  }
  if (left.kind === "number") return right.kind !== "punctuator" || /^[.+-]/.test(right.text);
  if (left.kind === "punctuator") return left.text === "." && right.kind === "number";
  return left.kind !== "string" && left.kind !== "character" && right.kind !== "punctuator";
}

/** Keeps the lines of the source. If `marked`, a `#line` stands wherever the file changes or many lines are left out. */
export function printTokens(tokens: readonly Token[], marked: boolean = true): string {
  const hidden = new Set(PRELUDE.map((name) => `<${name}>`));
  const pieces: string[] = [];
  let file = "";
  let line = 0;
  /** The last token of the line that is being written. */
  let previous: Token | null = null;
  for (const token of tokens) {
    const { location } = token;
    if (hidden.has(location.file)) continue;
    const ahead = location.line - line;
    if (previous && (token.kind === "pragma" || previous.kind === "pragma" || location.file !== file || ahead > 0)) {
      pieces.push("\n");
      line++;
      previous = null;
    }
    if (previous) {
      if (token.space || mightJoin(previous, token)) pieces.push(" ");
    } else {
      const gap = location.line - line;
      const near = location.file === file && gap >= 0 && gap <= 8;
      if (marked) pieces.push(near ? "\n".repeat(gap) : `#line ${location.line} ${quoted(location.file)}\n`);
      if (token.kind !== "pragma") pieces.push(" ".repeat(Math.min(location.column - 1, 80)));
      ({ file, line } = location);
    }
    pieces.push(token.kind === "pragma" ? `#pragma ${token.text}` : token.text);
    previous = token;
  }
  return previous ? `${pieces.join("")}\n` : "";
}

export function printDefinition({ name, parameters, variadic, replacement }: Macro): string {
  const list = `${parameters?.join(",")}${variadic ? "..." : ""}`.replace(/\b__VA_ARGS__\b/, "");
  return `#define ${name.text}${parameters ? `(${list})` : ""} ${spell(replacement)}\n`;
}
