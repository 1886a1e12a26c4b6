/** Phase 1 (5.1.1.2): from a file as it was saved to Unicode text whose lines end in "\n". */

export interface DecodedSource {
  readonly text: string;
  /** The file is in no Unicode encoding, and was read as Windows-1252. */
  readonly legacy: boolean;
  /** Where in `text` a Unicode file first breaks the rules of its encoding. */
  readonly malformedAt: number | null;
}

/** The text that locations index. */
export function decodeSource(content: string | Uint8Array, _name?: string): string {
  return decode(content).text;
}

export function decode(content: string | Uint8Array): DecodedSource {
  const { text, legacy, malformedAt } = typeof content === "string" ? wellFormed(content) : decodeBytes(content);
  return {
    text: withPlainLines(text),
    legacy,
    malformedAt: malformedAt === null ? null : withPlainLines(text.slice(0, malformedAt)).length,
  };
}

/** Whether decoded text is really a program, an archive or a picture. */
export function isBinary(text: string): boolean {
  const sample = text.slice(0, 4096);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is counted
  const controls = sample.match(/[\x00-\x06\x0e-\x19\x1c-\x1f\x7f]/g)?.length ?? 0;
  return controls >= 3 && controls > sample.length / 50;
}

const CONTROL_Z = "\x1a";

function withPlainLines(marked: string): string {
  const text = marked.replace(/^\uFEFF+/, "").replace(/\r(?:\r?\n)?/g, "\n");
  let end = text.length;
  while (end > 0 && (text[end - 1] === CONTROL_Z || text[end - 1] === "\n")) end--;
  const mark = text.indexOf(CONTROL_Z, end);
  return mark < 0 ? text : text.slice(0, mark);
}

function wellFormed(text: string): DecodedSource {
  return { text, legacy: false, malformedAt: null };
}

function decodeBytes(bytes: Uint8Array): DecodedSource {
  const begins = (...mark: number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (begins(0xff, 0xfe, 0, 0)) return decodeUnits(bytes, 4, true);
  if (begins(0, 0, 0xfe, 0xff)) return decodeUnits(bytes, 4, false);
  if (begins(0xff, 0xfe) || isUnmarkedUtf16(bytes, 1)) return decodeUnits(bytes, 2, true);
  if (begins(0xfe, 0xff) || isUnmarkedUtf16(bytes, 0)) return decodeUnits(bytes, 2, false);
  try {
    return wellFormed(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    return decodeDamaged(bytes);
  }
}

/** C is mostly ASCII, so in UTF-16 most units have a zero high byte, which is the one at `high`. */
function isUnmarkedUtf16(bytes: Uint8Array, high: 0 | 1): boolean {
  const units = Math.min(bytes.length >> 1, 512);
  let ascii = 0;
  for (let unit = 0; unit < units; unit++) if (bytes[2 * unit + high] === 0 && bytes[2 * unit + 1 - high] >= 9) ascii++;
  return units >= 4 && ascii > 0.7 * units;
}

function decodeUnits(bytes: Uint8Array, size: 2 | 4, littleEndian: boolean): DecodedSource {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const characters: string[] = [];
  for (let offset = 0; offset + size <= bytes.length; offset += size) {
    const code = size === 2 ? view.getUint16(offset, littleEndian) : view.getUint32(offset, littleEndian);
    characters.push(String.fromCodePoint(code > 0x10ffff ? 0xd800 : code));
  }
  const text = characters.join("");
  const unpaired = text.search(/\p{Surrogate}/u);
  if (unpaired < 0) return wellFormed(text);
  return { text: text.replace(/\p{Surrogate}/gu, "\uFFFD"), legacy: false, malformedAt: unpaired };
}

/** Windows-1252 from 0x80 to 0x9F. Everywhere else it is Latin-1, whose bytes are their own code points. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const fromWindows1252 = (byte: string): string => WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;

/** The byte that a character of a Windows-1252 file was saved as. */
export function windows1252Byte(character: string): number {
  const index = WINDOWS_1252.indexOf(character);
  return index < 0 ? character.charCodeAt(0) : 0x80 + index;
}

/** One well-formed UTF-8 sequence of several bytes, or else a single high byte. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?!\xe0[\x80-\x9f]|\xed[\xa0-\xbf])[\xe0-\xef][\x80-\xbf]{2}|(?!\xf0[\x80-\x8f]|\xf4[\x90-\xbf])[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** A file that is not UTF-8 throughout: UTF-8 with some stray bytes if it is marked or mostly so, else Windows-1252. */
function decodeDamaged(bytes: Uint8Array): DecodedSource {
  let raw = "";
  for (let start = 0; start < bytes.length; start += 8192) {
    raw += String.fromCharCode(...bytes.subarray(start, start + 8192));
  }
  if (isBinary(raw)) return { text: raw, legacy: true, malformedAt: null };
  let balance = 0;
  let firstStray = -1;
  for (const { 0: sequence, index } of raw.matchAll(SEQUENCE)) {
    balance += sequence.length > 1 ? 1 : -1;
    if (sequence.length === 1 && firstStray < 0) firstStray = index;
  }
  if (balance < 0 && !raw.startsWith("\xef\xbb\xbf")) {
    return { text: raw.replace(/[\x80-\x9f]/g, fromWindows1252), legacy: true, malformedAt: null };
  }
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const text = raw.replace(SEQUENCE, (sequence, index: number) =>
    sequence.length === 1 ? fromWindows1252(sequence) : utf8.decode(bytes.subarray(index, index + sequence.length)),
  );
  return { text, legacy: false, malformedAt: utf8.decode(bytes.subarray(0, firstStray)).length };
}
