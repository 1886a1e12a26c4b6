/** Arrays of `char` and of `wchar_t` behind one interface, so that 7.24 and 7.29.4 are written once. */
import type { Pointer } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import { requireNonNull } from "./arguments.js";
import type { ByteString, Call, Meaning } from "./interface.js";

/** Characters without their terminating null: a `ByteString`, or the values of wide characters. */
export type Text = ByteString | readonly number[];

export interface Characters<Held extends Text = Text> {
  /** The bytes of one character. */
  size(call: Call): number;
  /** An `int` or `wchar_t` argument as the character that it stands for. */
  character(argument: number): number;
  of(codes: readonly number[]): Held;
  /** The characters before the first null or `stop`, or the first `limit` of them. */
  read(call: Call, from: Pointer, limit?: number, stop?: number): Held;
  write(call: Call, to: Pointer, text: Held): void;
  fill(call: Call, to: Pointer, count: number, character: number): void;
  /** What a comparison returns for two characters that differ. */
  order(left: number, right: number): number;
  /** Picks the clause of the narrow function, or that of its wide twin. */
  clause(narrow: string, wide: string): string;
}

export const NARROW: Characters<ByteString> = {
  size: () => 1,
  character: (argument) => argument & 0xff,
  of: (codes) => codes.map((code) => String.fromCharCode(code)).join(""),
  read(call, from, limit, stop) {
    requireNonNull(call, from, "string");
    if (limit === 0) call.check(from, 0, "read");
    return limit === 0 ? "" : call.readString(from, limit, stop);
  },
  write: (call, to, text) => call.writeString(to, text),
  fill: (call, to, count, character) => call.fill(to, count, character),
  order: (left, right) => left - right,
  clause: (narrow) => narrow,
};

export const WIDE: Characters<readonly number[]> = {
  size: (call) => call.types.wchar_t.size,
  character: (argument) => argument,
  of: (codes) => codes,
  read(call, from, limit = Number.POSITIVE_INFINITY, stop = 0) {
    requireNonNull(call, from, "wideString");
    if (limit === 0) call.check(from, 0, "read");
    const type = call.types.wchar_t;
    const text: number[] = [];
    while (text.length < limit) {
      const character = call.load(type, from.plus(text.length * type.size)) as number;
      if (character === 0 || character === stop) break;
      text.push(character);
    }
    return text;
  },
  write(call, to, text) {
    const type = call.types.wchar_t;
    for (const [index, character] of text.entries()) call.store(type, to.plus(index * type.size), character);
  },
  fill(call, to, count, character) {
    const type = call.types.wchar_t;
    call.check(to, count * type.size, "write");
    for (let index = 0; index < count; index++) call.store(type, to.plus(index * type.size), character);
  },
  order: (left, right) => Math.sign(left - right),
  clause: (_, wide) => wide,
};

type Generic = (call: Call, characters: Characters, a: never, b: never, c: never) => Value;

/** A function that serves both kinds of string, for one of them. */
export function over(characters: Characters, generic: Generic): Meaning {
  return (call, a, b, c) => generic(call, characters, a, b, c);
}

/** The character at `index`, the terminating null being the one past the end. */
export function characterAt(text: Text, index: number): number {
  if (index >= text.length) return 0;
  return typeof text === "string" ? text.charCodeAt(index) : text[index];
}

/** Where `character` first stands from `start` on, or -1. */
export function positionOf(text: Text, character: number, start: number = 0): number {
  return typeof text === "string"
    ? text.indexOf(String.fromCharCode(character), start)
    : text.indexOf(character, start);
}

/** For parsing: the same characters, with each one outside ASCII replaced by one that belongs to no numeral. */
export function asAscii(text: Text): string {
  if (typeof text === "string") return text;
  return text.map((character) => String.fromCharCode(character > 0 && character < 0x80 ? character : 0x80)).join("");
}

/** Stores `text` and a terminating null. */
export function writeTerminated<Held extends Text>(
  call: Call,
  characters: Characters<Held>,
  to: Pointer,
  text: Held,
): void {
  const size = characters.size(call);
  call.check(to, (text.length + 1) * size, "write");
  characters.write(call, to, text);
  characters.fill(call, to.plus(text.length * size), 1, 0);
}

export const FIRST_WINDOW = 256;

/**
 * The string at `from`, or a start of it that is `enough`, so that a loop over the words of a long text is not
 * quadratic. The rest is skipped only when the array ends in a null character, which proves that it holds a string.
 */
export function readEnough<Held extends Text>(
  call: Call,
  characters: Characters<Held>,
  from: Pointer,
  enough: (start: Held) => boolean,
): Held {
  for (let limit = FIRST_WINDOW; ; limit *= 4) {
    const text = characters.read(call, from, limit);
    if (text.length < limit) return text;
    if (enough(text)) return endsInNull(call, from, characters.size(call)) ? text : characters.read(call, from);
  }
}

function endsInNull(call: Call, array: Pointer, size: number): boolean {
  const last = Math.floor((array.high - array.offset) / size) - 1;
  const { data, known } = call.readBytes(array.plus(last * size), size);
  return known.every((bits, index) => bits === 0xff && data[index] === 0);
}
