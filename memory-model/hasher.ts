/** A 96-bit hash of a sequence of words. Each word is mixed into all three lanes by a permutation of the state. */
export class Hasher {
  a = 0x243f6a88;
  b = 0x13198a2e;
  c = 0x03707344;

  /** Takes the low 32 bits of `word`. */
  word(word: number): void {
    let a = Math.imul(this.a ^ word, 0x9e3779b1);
    a ^= a >>> 15;
    let b = Math.imul(this.b + a, 0x85ebca77);
    b ^= b >>> 13;
    let c = Math.imul((this.c ^ b) + word, 0xc2b2ae3d);
    c ^= c >>> 16;
    this.a = (a + c) | 0;
    this.b = b;
    this.c = c;
  }

  number(value: number): void {
    if (Object.is(value | 0, value) && value !== ESCAPE) {
      this.word(value);
      return;
    }
    DOUBLE[0] = value;
    this.word(ESCAPE);
    this.word(HALVES[0]);
    this.word(HALVES[1]);
  }

  bigint(value: bigint): void {
    this.word(ESCAPE + 1);
    let rest = value;
    for (; rest !== 0n && rest !== -1n; rest >>= 32n) this.word(Number(BigInt.asIntN(32, rest)));
    this.word(ESCAPE + 2 + Number(rest));
  }

  text(text: string): void {
    this.word(text.length);
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
  }

  /** Adds a term to a sum, in which the order of the terms does not count, or with `sign` -1 takes it away again. */
  add(term: Hasher, sign: 1 | -1): void {
    const mixed = term.copy();
    mixed.word(0);
    mixed.word(0);
    this.a = (this.a + sign * mixed.a) | 0;
    this.b = (this.b + sign * mixed.b) | 0;
    this.c = (this.c + sign * mixed.c) | 0;
  }

  include(other: Hasher): void {
    this.word(other.a);
    this.word(other.b);
    this.word(other.c);
  }

  copy(): Hasher {
    const copy = new Hasher();
    copy.a = this.a;
    copy.b = this.b;
    copy.c = this.c;
    return copy;
  }
}

/** Introduces a number that takes more than one word. */
const ESCAPE = 0x7a5c3e10;
const DOUBLE = new Float64Array(1);
const HALVES = new Int32Array(DOUBLE.buffer);
