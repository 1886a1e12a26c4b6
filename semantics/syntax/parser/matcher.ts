/**
 * Runs the Ohm grammar, and remembers what it answered. A match depends only on the characters that Ohm examined, so
 * the answers are kept in a trie of those, and most phrases of a program never reach Ohm.
 */
import { ALPHABET, type Mismatch, matcherOf, type PrefixMatcher, RULES, type Shape } from "./grammar.generated.js";

/** An inner node has `next`, by the code of a character; a leaf has `shape`. */
export interface Trie {
  readonly next: (Trie | undefined)[];
  shape: Shape | null;
}

let match: PrefixMatcher | undefined;
const tries = new Map<string, Trie>();

/** The code of the character that stands for a class of tokens, or a sort of group. */
export function symbolOf(rule: string): number {
  return ALPHABET[rule].symbol;
}

const emptyTrie = (): Trie => ({ next: [], shape: null });

export function knownShapes(rule: string): Trie {
  let trie = tries.get(rule);
  if (!trie) {
    trie = emptyTrie();
    tries.set(rule, trie);
  }
  return trie;
}

/** Matches a prefix of `input`. Null means that the answer depends on what follows `input`. */
export function matchPrefix(rule: string, input: string): Shape | Mismatch | null {
  match ??= matcherOf(RULES);
  const result = match(rule, input);
  if (result === null || !("tree" in result)) return result;
  let trie = knownShapes(rule);
  for (let offset = 0; offset < result.examined; offset++) {
    const symbol = input.charCodeAt(offset);
    trie.next[symbol] ??= emptyTrie();
    trie = trie.next[symbol];
  }
  trie.shape = simplified(result.tree);
  return trie.shape;
}

/** A rule with a description is one token, and a mere choice or instance of other rules gives way to what it matched. */
function simplified({ rule, start, end, parts }: Shape): Shape {
  const { body, description } = RULES[rule];
  if (description !== undefined) return { rule, start, end, parts: [] };
  const givesWay = body[0] === "Alt" || (body[0] === "Apply" && body.length > 2);
  return givesWay && parts.length === 1 ? simplified(parts[0]) : { rule, start, end, parts: parts.map(simplified) };
}
