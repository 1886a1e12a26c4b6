/** Where a brace is missing or to spare, the indentation usually shows which. */
import type { Note } from "../../../memory-model/location.js";
import type { Input } from "./input.js";

/** The column at which the line of a token begins. */
function indentOf({ tokens }: Input, position: number): number {
  const { file, line } = tokens[position].location;
  let first = position;
  while (tokens[first - 1]?.location.line === line && tokens[first - 1].location.file === file) first--;
  return tokens[first].location.column;
}

/** The same for the statement or declaration that a `{` belongs to, whose head may take several lines. */
function indentOfHead(input: Input, opener: number): number {
  let start = opener;
  if (indentOf(input, opener) < input.tokens[opener].location.column && input.tokens[opener - 1].text === ")")
    while (start > 0 && (input.after[start] !== opener || input.tokens[start].text !== "(")) start--;
  return indentOf(input, start || opener);
}

/** A note on the pair of braces, from `start` on, that is the first to close out of line. */
export function misalignedBraces(input: Input, start: number, end = input.tokens.length): Note[] {
  const { tokens, after } = input;
  let found: { opener: number; closer: number; shift: number } | null = null;
  for (let opener = start; opener < (found?.closer ?? end); opener++) {
    const closer = after[opener] - 1;
    if (tokens[opener].text !== "{" || input.unclosed.has(opener) || tokens[closer].location.expansion) continue;
    const { column } = tokens[closer].location;
    const shift = column - indentOfHead(input, opener);
    if (shift !== 0 && indentOf(input, closer) === column) found = { opener, closer, shift };
  }
  if (!found) return [];
  const [opening, closing] = [tokens[found.opener].location, tokens[found.closer].location];
  return found.shift < 0
    ? [
        {
          message: `this \`{\` may lack its \`}\`: the one on line ${closing.line} is indented less`,
          location: opening,
        },
      ]
    : [
        {
          message: `this \`}\` closes the \`{\` on line ${opening.line}; it may lack a \`{\` of its own`,
          location: closing,
        },
      ];
}
