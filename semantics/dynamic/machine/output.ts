import { Hasher } from "../../../memory-model/hasher.js";
import { cons, type List } from "../../../memory-model/list.js";
import type { ByteString } from "../../library/interface.js";

const CHUNK = 256;

/** What a program has written to one descriptor. Its hash does not depend on how the writes were divided. */
export class Output {
  static readonly EMPTY = new Output(null, new Hasher(), "", 0);

  private constructor(
    /** Whole chunks, latest first, and their hash. */
    private readonly chunks: List<ByteString>,
    private readonly hash: Hasher,
    private readonly rest: ByteString,
    readonly length: number,
  ) {}

  append(text: ByteString): Output {
    let { chunks, hash } = this;
    let rest = this.rest + text;
    if (rest.length >= CHUNK) {
      const whole = rest.length - (rest.length % CHUNK);
      hash = hash.copy();
      for (let i = 0; i < whole; i++) hash.word(rest.charCodeAt(i));
      chunks = cons(rest.slice(0, whole), chunks);
      rest = rest.slice(whole);
    }
    return new Output(chunks, hash, rest, this.length + text.length);
  }

  addTo(hasher: Hasher): void {
    hasher.include(this.hash);
    hasher.text(this.rest);
  }

  /** From the byte at `start` on. */
  text(start = 0): ByteString {
    let text = this.rest;
    for (let rest = this.chunks; rest && text.length < this.length - start; rest = rest.tail) text = rest.head + text;
    return text.slice(text.length - (this.length - start));
  }
}

export interface Outputs {
  readonly stdout: Output;
  readonly stderr: Output;
}

export function hashOfOutput({ stdout, stderr }: Outputs): Hasher {
  const hash = new Hasher();
  stdout.addTo(hash);
  stderr.addTo(hash);
  return hash;
}

/** The same for equal outputs. */
export function keyOfOutput(outputs: Outputs): string {
  const { a, b, c } = hashOfOutput(outputs);
  return `${a} ${b} ${c}`;
}

/** The names under which the observer hears of the two descriptors. */
export const OUTPUTS = { 1: "standard output", 2: "standard error" } as const;
