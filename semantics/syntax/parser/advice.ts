/** What a newcomer may have meant, going by the tokens around a syntax error. */
import type { Token } from "../token.js";
import type { Input } from "./input.js";

const WORD_OPERATORS: ReadonlyMap<string, string> = new Map([
  ["and", "&&"],
  ["or", "||"],
  ["mod", "%"],
]);
const TURNED_OPERATORS: ReadonlyMap<string, string> = new Map([
  ["=>", ">="],
  ["=<", "<="],
  ["<>", "!="],
  ["===", "=="],
  ["!==", "!="],
]);

/** Null when there is no good guess. `expected` is what the grammar wanted at `position`. */
export function adviceAt(input: Input, position: number, expected: string): string | null {
  const text = (offset: number): string => input.tokens[position + offset]?.text ?? "";
  const kind = (offset: number): Token["kind"] | undefined => input.tokens[position + offset]?.kind;
  const [before, found] = [text(-1), text(0)];
  const operator = WORD_OPERATORS.get(found) ?? TURNED_OPERATORS.get(before + found);
  if (operator) return `the operator is written \`${operator}\``;
  if (found === "else") return "look for a `;` right after the condition, or for several statements that need braces";
  const opener = openerAround(input, position - 1);
  const keyword = input.tokens[opener - 1]?.text ?? "";
  if (found === "{" && before === ")" && keyword === "else")
    return "`else` takes no condition: leave it out, or write `else if`";
  if (
    /^(?:if|while|switch)$/.test(before) ||
    (before === "&&" && text(-2) === ")") ||
    (before === ")" && found === "||")
  )
    return "the whole condition needs one pair of parentheses around it";
  if (before === "[" && found === "]") return "to pass an array, write its name alone";
  if (input.tokens[opener]?.text !== "(" || input.after[opener] <= position) return null;
  if (keyword === "for") return expected.includes("`;`") ? "the three parts of a `for` are separated by `;`" : null;
  if (input.tokens[opener - 1]?.kind !== "identifier" || input.keywords.has(keyword)) return null;
  if (/^[(,]$/.test(before) && input.keywords.get(found)?.rule === "typeKeyword")
    return "a call gives only values, without their types";
  if (before === "," && kind(0) === "identifier" && /^[,)]$/.test(text(1)))
    return "each parameter needs a type of its own";
  return kind(-1) === "string" && kind(0) !== "punctuator" ? "is a `,` missing?" : null;
}

/** The start of the innermost group that holds the token at `position`, its closing bracket included. */
export function openerAround({ tokens, after }: Input, position: number): number {
  let opener = position;
  while (opener >= 0 && !(/^[([{]$/.test(tokens[opener].text) && after[opener] > position)) opener--;
  return opener;
}
