/**
 * 7.21.6.2p9: an input item is the longest sequence that is, or begins, a matching one. These read the items of the
 * numeric conversions with one character of lookahead, and give null for an item that only begins a number.
 */
import { characterAt, type Text } from "../characters.js";
import { digitValue } from "../integer-text.js";
import { EOF } from "./stream.js";

/** Bytes or wide characters. `peek` gives the next one or `EOF`, and `advance` passes it. */
export interface Source {
  peek(): number;
  advance(): void;
}

export function textSource(text: Text): Source {
  let index = 0;
  return { peek: () => (index < text.length ? characterAt(text, index) : EOF), advance: () => void index++ };
}

/** The characters taken so far for one field. At its full width, it does not look at the next. */
class Item {
  text = "";

  constructor(
    private readonly source: Source,
    private readonly width: number,
  ) {}

  private takeIf(wanted: (code: number) => boolean): boolean {
    const code = this.text.length < this.width ? this.source.peek() : EOF;
    if (code < 0 || code >= 0x80 || !wanted(code)) return false;
    this.source.advance();
    this.text += String.fromCharCode(code);
    return true;
  }

  /** Any one of these characters, in either case. */
  take(characters: string): boolean {
    return this.takeIf((code) => characters.includes(String.fromCharCode(code).toLowerCase()));
  }

  word(letters: string): boolean {
    return [...letters].every((letter) => this.take(letter));
  }

  /** Whether there were any. */
  digits(radix: number): boolean {
    const before = this.text.length;
    while (this.takeIf((code) => digitValue(code) < radix));
    return this.text.length > before;
  }

  /** 7.22.1.4p3. */
  integer(base: number, binaryPrefix: boolean): boolean {
    this.take("+-");
    if (!this.take("0")) return this.digits(base || 10);
    if ((base === 0 || base === 16) && this.take("x")) return this.digits(16);
    if ((base === 2 || (base === 0 && binaryPrefix)) && this.take("b")) return this.digits(2);
    this.digits(base || 8);
    return true;
  }

  /** 7.22.1.3p3. */
  floating(): boolean {
    this.take("+-");
    if (this.take("i")) return this.word("nf") && (!this.take("i") || this.word("nity"));
    if (this.take("n")) return this.word("an") && (!this.take("(") || this.payload());
    const zero = this.take("0");
    const radix = zero && this.take("x") ? 16 : 10;
    const whole = this.digits(radix) || (zero && radix === 10);
    const fraction = this.take(".") && this.digits(radix);
    if (!whole && !fraction) return false;
    if (!this.take(radix === 16 ? "p" : "e")) return true;
    this.take("+-");
    return this.digits(10);
  }

  private payload(): boolean {
    while (this.digits(36) || this.take("_"));
    return this.take(")");
  }
}

/** `binaryPrefix` is C23's `0b` for base 0. */
export function integerItem(source: Source, width: number, base: number, binaryPrefix: boolean): string | null {
  const item = new Item(source, width);
  return item.integer(base, binaryPrefix) ? item.text : null;
}

export function floatingItem(source: Source, width: number): string | null {
  const item = new Item(source, width);
  return item.floating() ? item.text : null;
}

/** What `%p` prints: a hexadecimal number, or `(nil)`, which is given as 0. */
export function pointerItem(source: Source, width: number): string | null {
  const item = new Item(source, width);
  if (item.take("(")) return item.word("nil)") ? "0" : null;
  return item.integer(16, false) ? item.text : null;
}
