/** Text of either width, so that one definition serves a function of <stdio.h> and its twin in <wchar.h>. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { tolerate } from "../../catalogue/index.js";
import type { InvalidText } from "../../catalogue/library/formats.js";
import { NARROW, type Text, WIDE } from "../characters.js";
import type { ByteString, Call } from "../interface.js";
import { decodeCharacter, longestCharacter } from "../multibyte.js";

export function unitSize(call: Call, wide: boolean): number {
  return (wide ? WIDE : NARROW).size(call);
}

export function codesOf(text: Text): readonly number[] {
  return typeof text === "string" ? Array.from(text, (character) => character.charCodeAt(0)) : text;
}

/** Element `index` of an array of `wchar_t`. */
export function readWide(call: Call, from: Pointer, index: number): number {
  return WIDE.read(call, from.plus(index * WIDE.size(call)), 1)[0] ?? 0;
}

/** The characters before the first null, or the first `limit` of them. */
export function readText(call: Call, from: Pointer, wide: boolean, limit?: number): Text {
  return (wide ? WIDE : NARROW).read(call, from, limit);
}

export function writeText(call: Call, to: Pointer, text: Text, terminated: boolean): void {
  if (typeof text === "string") NARROW.write(call, to, terminated ? `${text}\0` : text);
  else WIDE.write(call, to, terminated ? [...text, 0] : text);
}

/**
 * Takes one multibyte character from `nextByte`, which gives a negative number at the end. The result is its code,
 * "end" when there is no byte at all, or the bytes that turned out not to be a character.
 */
export function takeMultibyte(call: Call, nextByte: () => number): number | "end" | { readonly invalid: ByteString } {
  for (let bytes = ""; ; ) {
    const byte = nextByte();
    if (byte < 0) return bytes === "" ? "end" : { invalid: bytes };
    bytes += String.fromCharCode(byte);
    const decoded = decodeCharacter(call, bytes);
    if (decoded === "invalid") return { invalid: bytes };
    if (decoded !== "incomplete") return decoded.code;
  }
}

/** Returns only if invalid text is allowed. */
export function rejectMultibyte(call: Call, text: InvalidText, clause: string): void {
  tolerate(call, "invalid-multibyte-text", { function: call.name, text }, { clause });
}

/** 7.21.6.1p3. Where every character is one byte, any byte may stand in a format. */
export function checkMultibyte(call: Call, format: ByteString, clause: string): void {
  if (longestCharacter(call) === 1) return;
  for (let index = 0; index < format.length; ) {
    const decoded = decodeCharacter(call, format, index, Number.POSITIVE_INFINITY);
    if (typeof decoded === "string") {
      rejectMultibyte(call, { kind: "format", bytes: format }, clause);
      return;
    }
    index += decoded.length;
  }
}

/** A size that overstates an array is harmless until the input is long enough, so it earns only a warning. */
export function warnIfOverstated(call: Call, array: Pointer, size: number): void {
  const room = array.high - array.offset;
  if (size <= room || !call.isAlive(array.block)) return;
  call.warn(`\`${call.name}\` is told that it may store more than the ${room} bytes left in ${call.describe(array)}`);
}
