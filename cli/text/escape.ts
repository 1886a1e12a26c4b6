/** Text from sources, file names and programs, made safe for a terminal and for a shell. */

/**
 * Controls, lone surrogates, and the invisible characters that break lines, reorder text or hide in it.
 * The two joiners stay, since scripts and emoji are spelled with them.
 */
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the purpose.
const UNSAFE = /[\0-\x1f\x7f-\x9f\xad\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff\ud800-\udfff]/gu;

/** The same, less what is layout in lines of text, and in JSON. */
const UNSAFE_IN_LINES = new RegExp(`(?![\\n\\t])${UNSAFE.source}`, "gu");

/** A replacement keeps all its matches at once, so a long text is taken in parts of this length. */
const PART = 1 << 16;

/** `splits` says whether a part may end before the character with this code. */
function inParts(
  text: string,
  change: (part: string) => string,
  splits = (code: number) => code >> 10 !== 0x37,
): string {
  let changed = "";
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PART;
    // No character has more than three further units.
    while (end < start + PART + 3 && !splits(text.charCodeAt(end))) end++;
    changed += change(text.slice(start, end));
  }
  return changed;
}

const NAMED: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\f": "\\f", "\0": "\\0" };

const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, "0");

export function byteEscape(byte: number): string {
  return `\\x${hex(byte, 2)}`;
}

/** decodeOutput keeps a byte that is not UTF-8 as the lone surrogate U+DC00 + byte. */
function escapeOne(character: string): string {
  const code = character.charCodeAt(0);
  if (code >= 0xdc80 && code <= 0xdcff) return byteEscape(code - 0xdc00);
  return NAMED[character] ?? (code < 0x80 ? byteEscape(code) : `\\u${hex(code, 4)}`);
}

/** One line that shows every character and moves no cursor. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escapeOne);
}

/** The same for text whose tabs and line ends are layout. */
export function printableLines(text: string): string {
  return inParts(text, (part) => part.replace(UNSAFE_IN_LINES, escapeOne));
}

/** As a C string literal. */
export function quoted(text: string): string {
  return `"${printable(text.replace(/["\\]/g, "\\$&"))}"`;
}

/** JSON.stringify escapes only the controls below U+0020. */
export function printableJson(value: unknown): string {
  const escaped = (character: string): string => `\\u${hex(character.charCodeAt(0), 4)}`;
  return inParts(JSON.stringify(value, null, 2), (part) => part.replace(UNSAFE_IN_LINES, escaped));
}

export function shellQuoted(word: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  const bytes = (character: string): string => Array.from(new TextEncoder().encode(character), byteEscape).join("");
  return `$'${word.replace(/['\\]/g, "\\$&").replace(UNSAFE, bytes)}'`;
}

/** What a program wrote, with the bytes that are not UTF-8 kept apart for `printable` to show. */
export function decodeOutput(text: string, base64: string | undefined): string {
  if (base64 === undefined) return text;
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
  const decoded = (characters: string): string => {
    const bytes = Array.from(characters, (character) => character.charCodeAt(0));
    const stray = String.fromCharCode(...bytes.map((byte) => 0xdc00 + byte));
    if (bytes.length === 1) return stray;
    try {
      return decoder.decode(Uint8Array.from(bytes));
    } catch {
      return stray;
    }
  };
  return inParts(
    atob(base64),
    (part) => part.replace(sequence, decoded),
    (byte) => byte >> 6 !== 2,
  );
}
