import type { Hasher } from "../../memory-model/hasher.js";

const FIELDS = 4;

/** Numbers fingerprints in the order in which they are first seen, in 16 to 43 bytes each. */
export class FingerprintTable {
  size = 0;
  /** Open addressing: three words of fingerprint, then the number plus 1, or 0 for a free entry. */
  private entries = new Int32Array(FIELDS * 16);

  /** The number of a state; it is `size - 1` afterwards if the state is new. */
  numberOf({ a, b, c }: Hasher): number {
    const at = this.find(this.entries, a, b, c);
    if (this.entries[at + 3] !== 0) return this.entries[at + 3] - 1;
    this.entries[at] = a;
    this.entries[at + 1] = b;
    this.entries[at + 2] = c;
    this.entries[at + 3] = ++this.size;
    if (4 * FIELDS * this.size > 3 * this.entries.length) this.grow();
    return this.size - 1;
  }

  private find(entries: Int32Array, a: number, b: number, c: number): number {
    const mask = entries.length - 1;
    let at = ((a ^ c) * FIELDS) & mask;
    while (entries[at + 3] !== 0 && (entries[at] !== a || entries[at + 1] !== b || entries[at + 2] !== c))
      at = (at + FIELDS) & mask;
    return at;
  }

  private grow(): void {
    const old = this.entries;
    this.entries = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += FIELDS) {
      if (old[from + 3] === 0) continue;
      const to = this.find(this.entries, old[from], old[from + 1], old[from + 2]);
      for (let field = 0; field < FIELDS; field++) this.entries[to + field] = old[from + field];
    }
  }
}
