/**
 * Sets of outputs, each with the ways in which it can end. A set is a tree of texts whose equal subtrees are one, so the
 * millions of orders in which ten threads can print take a few thousand nodes.
 *
 * A word is all of standard output, a separator, and all of standard error, so it does not show which was written first.
 */
import type { ByteString } from "../../../semantics/library/interface.js";

export interface Words {
  readonly id: number;
  /** The endings that the empty word has, in order. */
  readonly endings: readonly number[];
  /** In the order of their first characters, which differ. */
  readonly branches: readonly Branch[];
  /** The number of pairs of a word and an ending, and that of the words which have an ending that `counts`. */
  readonly outcomes: bigint;
  readonly outputs: bigint;
}

type Branch = readonly [text: string, rest: Words];

/** No byte is this character. */
const SEPARATOR = "\u0100";

/** Telling the outputs of a graph apart can take exponential room. */
const MOST_NODES = 1_500_000;
export class TooManyWords extends Error {}

/** A computation that yields those whose results it needs, since outputs are longer than the host's stack is deep. */
type Work = Generator<Work, Words, Words>;

function resultOf(work: Work): Words {
  let result!: Words;
  for (const stack = [work]; stack.length > 0; ) {
    const next = stack[stack.length - 1].next(result);
    if (next.done) {
      stack.pop();
      result = next.value;
    } else stack.push(next.value);
  }
  return result;
}

export class Vocabulary {
  private readonly nodes = new Map<string, Words>();
  private readonly texts = new Map<string, number>();
  private readonly results = new Map<string, Words>();

  /** `goesOn` is asked now and then. */
  constructor(
    private readonly counts: (ending: number) => boolean,
    private readonly goesOn: () => boolean,
  ) {}

  /** Nothing more is written before this ending. */
  only(ending: number): Words {
    return this.prefixed(SEPARATOR, this.node([ending], []));
  }

  /** Each of `rest`, after these two texts have been written. */
  after(stdout: ByteString, stderr: ByteString, rest: Words): Words {
    return this.prefixed(stdout, stderr === "" ? rest : resultOf(this.withError(stderr, rest)));
  }

  union(one: Words, other: Words): Words {
    return one === other ? one : resultOf(this.uniting(one, other));
  }

  private prefixed(text: string, rest: Words): Words {
    return text === "" ? rest : this.node([], [[text, rest]]);
  }

  private *withError(error: ByteString, words: Words): Work {
    const key = `${this.numberOf(error)}<${words.id}`;
    const known = this.results.get(key);
    if (known) return known;
    const branches: Branch[] = [];
    for (const [text, rest] of words.branches)
      branches.push([text, text === SEPARATOR ? this.prefixed(error, rest) : yield this.withError(error, rest)]);
    return this.remember(key, this.node([], branches));
  }

  private *uniting(one: Words, other: Words): Work {
    const key = `${Math.min(one.id, other.id)}|${Math.max(one.id, other.id)}`;
    const known = one === other ? one : this.results.get(key);
    if (known) return known;
    const branches = [...one.branches];
    for (const [text, rest] of other.branches) {
      const index = branches.findIndex(([own]) => own[0] === text[0]);
      if (index < 0) {
        branches.push([text, rest]);
        continue;
      }
      const [own, ownRest] = branches[index];
      let common = own === text ? own.length : 1;
      while (common < own.length && own[common] === text[common]) common++;
      const tails = [this.prefixed(own.slice(common), ownRest), this.prefixed(text.slice(common), rest)] as const;
      branches[index] = [own.slice(0, common), yield this.uniting(...tails)];
    }
    branches.sort(([a], [b]) => a.charCodeAt(0) - b.charCodeAt(0));
    const endings = [...new Set([...one.endings, ...other.endings])].sort((a, b) => a - b);
    const both = this.node(endings, branches);
    return this.remember(key, [one, other].find(({ outcomes }) => outcomes === both.outcomes) ?? both);
  }

  private remember(key: string, words: Words): Words {
    if (this.results.size > MOST_NODES || (this.results.size % 4096 === 0 && !this.goesOn())) throw new TooManyWords();
    this.results.set(key, words);
    return words;
  }

  private numberOf(text: string): number {
    if (!this.texts.has(text)) this.texts.set(text, this.texts.size);
    return this.texts.get(text) as number;
  }

  private node(endings: readonly number[], branches: readonly Branch[]): Words {
    const key = `${endings} ${branches.map(([text, { id }]) => `${this.numberOf(text)}:${id}`)}`;
    let words = this.nodes.get(key);
    if (!words) {
      if (this.nodes.size > MOST_NODES) throw new TooManyWords();
      const outcomes = branches.reduce((sum, [, rest]) => sum + rest.outcomes, BigInt(endings.length));
      const outputs = branches.reduce((sum, [, rest]) => sum + rest.outputs, BigInt(endings.some(this.counts)));
      words = { id: this.nodes.size, endings, branches, outcomes, outputs };
      this.nodes.set(key, words);
    }
    return words;
  }
}
