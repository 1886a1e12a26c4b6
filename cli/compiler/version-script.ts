/** The scripts of `ld --version-script` and `--dynamic-list`, for which names they keep inside a library. */
import { decodeSource, UsageError } from "../../interpreter/index.js";

type Scope = "global" | "local";

/** A quoted name is matched whole, and any other word as a shell's pattern. */
function matcherOf(word: string): RegExp {
  const literal = (text: string): string => text.replace(/\W/g, "\\$&");
  if (word.startsWith('"')) return new RegExp(`^${literal(word.slice(1, -1))}$`);
  const source = word.replace(/\[([!^]?)((?:\w-\w|\w)+)\]|\W/g, (part, negated: string, set: string | undefined) => {
    if (set !== undefined) return `[${negated && "^"}${set}]`;
    return part === "*" ? ".*" : part === "?" ? "." : literal(part);
  });
  return new RegExp(`^${source.replace(/(\.\*)+/g, ".*")}$`);
}

/** As in `ld`: a whole name comes before a pattern and a pattern before `*`; of two alike, `global` wins. */
function precedenceOf(word: string, scope: Scope): number {
  const vagueness = word === "*" ? 2 : /^[^"]*[*?[]/.test(word) ? 1 : 0;
  return 2 * vagueness + (scope === "local" ? 1 : 0);
}

/** Gives the scope of a name, or undefined for one that the script does not mention. */
export function readVersionScript(content: Uint8Array, path: string): (name: string) => Scope | undefined {
  const text = decodeSource(content).replace(/\/\*.*?\*\/|#[^\n]*/gs, " ");
  const words: string[] = text.match(/"[^"]*"|[{};]|(?:global|local)\s*:(?!:)|[^\s{};"]+/g) ?? [];
  const faulty = (why: string): UsageError => new UsageError(`\`${path}\` is not a version script: ${why}`);
  const rules: { matcher: RegExp; scope: Scope; precedence: number }[] = [];
  /** For each open brace, whether the names within it are C's. */
  const open: boolean[] = [];
  let scope: Scope = "global";
  for (const [index, word] of words.entries()) {
    if (word === "{") {
      if (open.length === 0) scope = "global";
      open.push(open.length === 0 || words[index - 1] === '"C"');
    } else if (word === "}") {
      if (open.pop() === undefined) throw faulty("a `}` closes nothing");
    } else if (/^(global|local)\s*:$/.test(word)) {
      scope = word.startsWith("global") ? "global" : "local";
    } else if (word !== ";" && open.at(-1) && [";", "}"].includes(words[index + 1])) {
      try {
        rules.push({ matcher: matcherOf(word), scope, precedence: precedenceOf(word, scope) });
      } catch {
        throw faulty(`\`${word}\` is not a pattern`);
      }
    }
  }
  if (open.length > 0 || !words.includes("{")) throw faulty("it needs a `{` and its `}`");
  rules.sort((a, b) => a.precedence - b.precedence);
  return (name) => rules.find(({ matcher }) => matcher.test(name))?.scope;
}
