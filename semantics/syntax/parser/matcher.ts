/**
 * Runs the Ohm grammar, and remembers what it answered. A match depends only on the characters that Ohm examined, so
 * the answers are kept in a trie of those, and most phrases of a program never reach Ohm.
 */
import { type ConcreteNode, createGrammar, type Grammar, prefixOf } from "./grammar.generated.js";

/** A match, with offsets that count characters from its start. */
export interface Shape {
  readonly rule: string;
  readonly start: number;
  readonly end: number;
  readonly parts: readonly Shape[];
}

export interface Mismatch {
  readonly offset: number;
  /** The descriptions of the rules that could have gone on from there. */
  readonly expected: readonly string[];
}

/** An inner node has `next`, by character code; a leaf has `shape`. */
export interface Trie {
  readonly next: Map<number, Trie>;
  shape: Shape | null;
}

let compiled: Grammar | undefined;
const tries = new Map<string, Trie>();

function grammar(): Grammar {
  compiled ??= createGrammar();
  return compiled;
}

/** The code of the character that stands for a token or group in c.ohm. */
export function symbolOf(rule: string): number {
  const text = grammar().rules[rule].body.obj;
  if (text === undefined) throw new Error(`${rule} is not in the alphabet of c.ohm`);
  return text.charCodeAt(0);
}

function child<Key>(children: Map<Key, Trie>, key: Key): Trie {
  let trie = children.get(key);
  if (!trie) {
    trie = { next: new Map(), shape: null };
    children.set(key, trie);
  }
  return trie;
}

export function knownShapes(rule: string): Trie {
  return child(tries, rule);
}

/** Matches a prefix of `input`. Null means that the answer depends on what follows `input`. */
export function matchPrefix(rule: string, input: string): Shape | Mismatch | null {
  const matcher = grammar().matcher();
  matcher.setInput(input);
  const result = matcher._match(prefixOf(rule));
  const examined = matcher._memoTable[0].maxExaminedLength;
  if (examined > input.length) return null;
  if (!result._cst) {
    const failures = result.getRightmostFailures().filter((failure) => failure.isDescription() && !failure.isFluffy());
    return { offset: result.getRightmostFailurePosition(), expected: failures.map((failure) => failure.getText()) };
  }
  let trie = knownShapes(rule);
  for (let offset = 0; offset < examined; offset++) trie = child(trie.next, input.charCodeAt(offset));
  trie.shape = shapeOf(result._cst, result._cst.ruleName ?? rule, 0);
  return trie.shape;
}

/** A rule with a description is one token, and a mere choice or instance of other rules gives way to what it matched. */
function shapeOf(node: ConcreteNode, rule: string, start: number): Shape {
  const { body, description } = grammar().rules[rule];
  const parts: Shape[] = [];
  if (description === undefined) collectParts(node, start, parts);
  if (parts.length === 1 && (body.terms || body.args?.length)) return parts[0];
  return { rule, start, end: start + node.matchLength, parts: parts.sort((a, b) => a.start - b.start) };
}

function collectParts({ children = [], childOffsets = [] }: ConcreteNode, start: number, parts: Shape[]): void {
  children.forEach((node, index) => {
    if (node.ruleName) parts.push(shapeOf(node, node.ruleName, start + childOffsets[index]));
    else collectParts(node, start, parts);
  });
}
