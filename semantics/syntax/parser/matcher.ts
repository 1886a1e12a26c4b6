/**
 * Runs the Ohm grammar, and remembers what it answered. A match depends only on the characters that Ohm examined, so
 * the answers are kept in a trie of those, and most phrases of a program never reach Ohm. Nor do the commonest reach it
 * even once: the build has asked Ohm about them, and its answers are in the phrasebook.
 */
import {
  ALPHABET,
  loadRules,
  type Match,
  type Mismatch,
  matcherOf,
  type PrefixMatcher,
  type Rules,
  type Shape,
} from "./grammar.generated.js";
import { lookUp } from "./phrasebook.js";

/** An inner node has `next`, by the code of a character; a leaf has `shape`. */
export interface Trie {
  readonly next: (Trie | undefined)[];
  shape: Shape | null;
}

let ohm: { readonly rules: Rules; readonly match: PrefixMatcher } | undefined;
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
  const result = lookUp(rule, input) ?? askOhm(rule, input);
  if (result === null || !("tree" in result)) return result;
  let trie = knownShapes(rule);
  for (let offset = 0; offset < result.examined; offset++) {
    const symbol = input.charCodeAt(offset);
    trie.next[symbol] ??= emptyTrie();
    trie = trie.next[symbol];
  }
  trie.shape = result.tree;
  return trie.shape;
}

export function askOhm(rule: string, input: string): Match | Mismatch | null {
  if (!ohm) {
    const rules = loadRules();
    ohm = { rules, match: matcherOf(rules) };
  }
  const result = ohm.match(rule, input);
  return result !== null && "tree" in result ? { ...result, tree: simplified(result.tree, ohm.rules) } : result;
}

/** A rule with a description is one token, and a mere choice or instance of other rules gives way to what it matched. */
function simplified({ rule, start, end, parts }: Shape, rules: Rules): Shape {
  const { body, description } = rules[rule];
  if (description !== undefined) return { rule, start, end, parts: [] };
  const givesWay = body[0] === "Alt" || (body[0] === "Apply" && body.length > 2);
  if (givesWay && parts.length === 1) return simplified(parts[0], rules);
  return { rule, start, end, parts: parts.map((part) => simplified(part, rules)) };
}
