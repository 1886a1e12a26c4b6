/** 5.2.1.2: one multibyte character. It is ASCII in the "C" locale, and UTF-8 in "C.UTF-8". */
import type { ByteString, Call, Cell } from "./interface.js";

/** Whether `LC_CTYPE` is "C.UTF-8". */
export const UTF8_LOCALE: Cell<boolean> = { name: "LC_CTYPE", initial: false };

/** As in glibc, UTF-8 has its original form, which encodes 31 bits in up to six bytes. */
const LEAST_OF_LENGTH = [0, 0, 0x80, 0x800, 0x10000, 0x200000, 0x4000000];
const LONGEST = 6;

/** "incomplete" when the text ends inside a character that further bytes could finish. */
export type Decoded = { readonly code: number; readonly length: number } | "incomplete" | "invalid";

/** `MB_CUR_MAX`. */
export function longestCharacter(call: Call): number {
  return call.get(UTF8_LOCALE) ? LONGEST : 1;
}

/** The bytes of a wide character, or null when the locale has no such character. */
export function encodeCharacter(call: Call, code: number): ByteString | null {
  if (code >= 0 && code < 0x80) return String.fromCharCode(code);
  return call.get(UTF8_LOCALE) ? encodeUtf8(code) : null;
}

/** The character that starts at `start`. One that a `wchar_t` cannot hold is invalid, unless `greatest` admits it. */
export function decodeCharacter(call: Call, text: ByteString, start: number = 0, greatest?: number): Decoded {
  if (start >= text.length) return "incomplete";
  const first = text.charCodeAt(start);
  if (first < 0x80) return { code: first, length: 1 };
  if (!call.get(UTF8_LOCALE)) return "invalid";
  const decoded = decodeUtf8(text, start);
  const { width, signed } = call.types.wchar_t;
  const limit = greatest ?? 2 ** (signed ? width - 1 : width) - 1;
  return typeof decoded === "object" && decoded.code > limit ? "invalid" : decoded;
}

export function encodeUtf8(code: number): ByteString | null {
  if (code < 0 || code > 0x7fffffff || isSurrogate(code)) return null;
  if (code < 0x80) return String.fromCharCode(code);
  const length = LEAST_OF_LENGTH.findLastIndex((least) => least <= code);
  let bytes = String.fromCharCode(((0xff00 >> length) & 0xff) | (code >> (6 * (length - 1))));
  for (let shift = 6 * (length - 2); shift >= 0; shift -= 6) {
    bytes += String.fromCharCode(0x80 | ((code >> shift) & 0x3f));
  }
  return bytes;
}

export function decodeUtf8(text: ByteString, start: number = 0): Decoded {
  if (start >= text.length) return "incomplete";
  const first = text.charCodeAt(start);
  if (first < 0x80) return { code: first, length: 1 };
  const length = Math.clz32(~first << 24);
  if (first < 0xc2 || length > LONGEST) return "invalid";
  let code = first & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    if (start + index >= text.length) return "incomplete";
    const byte = text.charCodeAt(start + index);
    if ((byte & 0xc0) !== 0x80) return "invalid";
    code = (code << 6) | (byte & 0x3f);
  }
  return code < LEAST_OF_LENGTH[length] || isSurrogate(code) ? "invalid" : { code, length };
}

function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}
