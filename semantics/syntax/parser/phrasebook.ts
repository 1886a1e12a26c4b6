/** Ohm's answers for the commonest phrases, as the build wrote them down: see scripts/phrasebook.js. */
import { type Match, PHRASEBOOK, RULE_NAMES, type Shape } from "./grammar.generated.js";
import type { Trie } from "./matcher.js";

/** A shape, with its rule as an index into `RULE_NAMES`. */
type Entry = [rule: number, start: number, end: number, ...parts: Entry[]];

/** For each rule that has been looked up: the texts of its entries, by the characters that were examined. */
const pages = new Map<string, ReadonlyMap<string, string>>();

function shapeOf([rule, start, end, ...parts]: Entry): Shape {
  return { rule: RULE_NAMES[rule], start, end, parts: parts.map(shapeOf) };
}

function entryOf({ rule, start, end, parts }: Shape): Entry {
  return [RULE_NAMES.indexOf(rule), start, end, ...parts.map(entryOf)];
}

/** A page has a line for each entry: the characters, a space, and the entry in JSON. */
export function entriesFor(rule: string): ReadonlyMap<string, string> {
  let page = pages.get(rule);
  if (!page) {
    page = new Map(PHRASEBOOK[rule]?.split("\n").map((line) => line.split(" ") as [string, string]));
    pages.set(rule, page);
  }
  return page;
}

export function lookUp(rule: string, input: string): Match | undefined {
  const page = entriesFor(rule);
  for (let examined = 0; examined <= input.length; examined++) {
    const entry = page.get(input.slice(0, examined));
    if (entry !== undefined) return { examined, tree: shapeOf(JSON.parse(entry)) };
  }
  return undefined;
}

/** The page for all that a trie holds. */
export function pageOf({ next, shape }: Trie, examined: string = ""): string {
  if (shape) return `${examined} ${JSON.stringify(entryOf(shape))}`;
  return next.flatMap((trie, symbol) => (trie ? pageOf(trie, examined + String.fromCharCode(symbol)) : [])).join("\n");
}
