/** 7.24.4-6 and 7.29.4.4-6: comparing, searching and measuring strings. */
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { type Characters, characterAt, NARROW, positionOf, readEnough, type Text } from "../characters.js";
import type { ByteString, Call } from "../interface.js";

/** 7.24.6.3, and with a limit `strnlen`. */
export function length(call: Call, characters: Characters, string: Pointer, limit?: Integer): number {
  return characters.read(call, string, limit === undefined ? undefined : Number(limit)).length;
}

/** 7.24.4.2, and with a limit 7.24.4.4. `fold` maps each character first. */
export function compare(
  call: Call,
  characters: Characters,
  left: Pointer,
  right: Pointer,
  n?: Integer,
  fold?: (character: number) => number,
): number {
  const limit = n === undefined ? undefined : Number(n);
  const first = characters.read(call, left, limit);
  const second = characters.read(call, right, limit);
  for (let index = 0; index < first.length || index < second.length; index++) {
    const a = characterAt(first, index);
    const b = characterAt(second, index);
    if (a === b) continue;
    if (!fold) return characters.order(a, b);
    if (fold(a) !== fold(b)) return fold(a) - fold(b);
  }
  return 0;
}

function pointerTo(call: Call, characters: Characters, string: Pointer, index: number): Pointer {
  return index < 0 ? NULL : string.plus(index * characters.size(call));
}

/** 7.24.5.2: the terminating null is part of the string. `orEnd` makes it `strchrnul`. */
export function findFirst(call: Call, characters: Characters, string: Pointer, value: number, orEnd?: true): Pointer {
  const character = characters.character(value);
  const text = readEnough(call, characters, string, (start) => positionOf(start, character) >= 0);
  const index = positionOf(text, character);
  return pointerTo(call, characters, string, index < 0 && (orEnd || character === 0) ? text.length : index);
}

/** 7.24.5.5. */
export function findLast(call: Call, characters: Characters, string: Pointer, value: number): Pointer {
  const character = characters.character(value);
  const text = characters.read(call, string);
  let index = text.length;
  while (index >= 0 && characterAt(text, index) !== character) index--;
  return pointerTo(call, characters, string, index);
}

/** The end of the run from `start` on of characters that are in `set`, or of those that are not. */
export function endOfRun(text: Text, start: number, set: Text, inSet: boolean): number {
  let index = start;
  while (index < text.length && positionOf(set, characterAt(text, index)) >= 0 === inSet) index++;
  return index;
}

function leadingRun(
  call: Call,
  characters: Characters,
  string: Pointer,
  members: Pointer,
  inSet: boolean,
): { length: number; isWhole: boolean } {
  const set = characters.read(call, members);
  const text = readEnough(call, characters, string, (start) => endOfRun(start, 0, set, inSet) < start.length);
  const end = endOfRun(text, 0, set, inSet);
  return { length: end, isWhole: end === text.length };
}

/** 7.24.5.6. */
export function span(call: Call, characters: Characters, string: Pointer, set: Pointer): number {
  return leadingRun(call, characters, string, set, true).length;
}

/** 7.24.5.3. */
export function complementSpan(call: Call, characters: Characters, string: Pointer, set: Pointer): number {
  return leadingRun(call, characters, string, set, false).length;
}

/** 7.24.5.4. */
export function findAny(call: Call, characters: Characters, string: Pointer, set: Pointer): Pointer {
  const run = leadingRun(call, characters, string, set, false);
  return pointerTo(call, characters, string, run.isWhole ? -1 : run.length);
}

/** 7.24.5.7. */
export function findString(call: Call, characters: Characters, string: Pointer, sought: Pointer): Pointer {
  const part = characters.read(call, sought);
  const text = readEnough(call, characters, string, (start) => positionOfPart(start, part) >= 0);
  return pointerTo(call, characters, string, positionOfPart(text, part));
}

/** The host's own search can take the product of the lengths for a longer part. */
const SHORT_PART = 250;

/** By Knuth, Morris and Pratt's method: after a mismatch, the longest border of what had matched still matches. */
export function positionOfPart(text: Text, part: Text): number {
  if (typeof text === "string" && typeof part === "string" && part.length <= SHORT_PART) return text.indexOf(part);
  const borders = new Int32Array(part.length + 1);
  const extended = (matched: number, character: Text[number]): number => {
    let length = matched;
    while (length > 0 && part[length] !== character) length = borders[length];
    return part[length] === character ? length + 1 : 0;
  };
  for (let end = 1; end < part.length; end++) borders[end + 1] = extended(borders[end], part[end]);
  let matched = 0;
  let end = 0;
  while (matched < part.length && end < text.length) matched = extended(matched, text[end++]);
  return matched === part.length ? end - matched : -1;
}

export function strcasestr(call: Call, string: Pointer, sought: Pointer): Pointer {
  const folded = (from: Pointer): ByteString => NARROW.read(call, from).replace(/[A-Z]+/g, (run) => run.toLowerCase());
  return pointerTo(call, NARROW, string, positionOfPart(folded(string), folded(sought)));
}
