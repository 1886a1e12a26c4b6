/** Puts each statement of generated C on a line of its own, which is how people and the shrinker read it. */

/** A brace after `) `, a keyword or another statement opens a block. That of a type or an initializer does not. */
const BEFORE_BLOCK = /(^|\) |\b(else|do) |: )$/;

export function laidOut(code: string): string {
  const lines: string[] = [];
  let [line, depth, nesting] = ["", 0, 0];
  const endLine = (): void => {
    if (line.trim()) lines.push(`${"  ".repeat(depth)}${line.trim()}\n`);
    line = "";
  };
  for (const token of code.replace(/\s+/g, " ").match(/"[^"]*"|'[^']*'|./g) ?? []) {
    if (nesting === 0 && token === "}") {
      endLine();
      depth--;
      line = token;
      endLine();
    } else if (nesting === 0 && token === "{" && BEFORE_BLOCK.test(line.trimStart())) {
      line += token;
      endLine();
      depth++;
    } else {
      line += token;
      if (token === "(" || token === "{") nesting++;
      else if (token === ")" || token === "}") nesting--;
      else if (token === ";" && nesting === 0) endLine();
    }
  }
  endLine();
  return lines.join("");
}
