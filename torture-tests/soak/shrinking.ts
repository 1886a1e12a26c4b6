/** Smaller versions of a program that has a statement on each line. Many are not valid C, and so do not fail alike. */

const indentOf = (line: string): number => line.search(/\S/);

/** Without a block, a statement or a declaration; then with a block's head and braces gone; then with simpler operands. */
export function* smallerTexts(source: string): Generator<string> {
  const lines = source.trimEnd().split("\n");
  const text = (kept: readonly string[]): string => `${kept.join("\n")}\n`;
  const endOf = (start: number): number =>
    lines[start].endsWith("{")
      ? lines.findIndex((line, index) => index > start && indentOf(line) <= indentOf(lines[start]))
      : start;
  // From the end, so that a use goes before what it uses.
  const starts = [...lines.keys()].filter((index) => lines[index].trim() !== "}").reverse();
  for (const start of starts) yield text(lines.toSpliced(start, endOf(start) - start + 1));
  for (const start of starts) {
    const end = endOf(start);
    const inside = lines.slice(start + 1, end).map((line) => line.slice(2));
    if (end > start && indentOf(lines[start]) > 0) yield text(lines.toSpliced(start, end - start + 1, ...inside));
  }
  const groups = parenthesized(source);
  for (const [start, end] of groups) {
    const inner = groups.filter(([from, to]) => from > start && to < end).map((range) => source.slice(...range));
    for (const simpler of ["(0)", "(1)", ...inner])
      if (simpler.length < end - start) yield source.slice(0, start) + simpler + source.slice(end);
  }
}

/** The parentheses that are not those of a call or a declarator, outermost first. */
function parenthesized(source: string): [start: number, end: number][] {
  const groups: [number, number][] = [];
  const open: number[] = [];
  for (const { 0: token, index } of source.matchAll(/"[^"]*"|[()]/g)) {
    const start = token === ")" ? open.pop() : undefined;
    if (token === "(") open.push(index);
    else if (start !== undefined && !/[\w)]/.test(source[start - 1])) groups.push([start, index + 1]);
  }
  return groups.reverse();
}
