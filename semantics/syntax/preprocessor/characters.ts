/** The characters beyond ASCII: which may stand in an identifier (Annex D), and what to call one that has strayed. */

const IN_IDENTIFIER =
  // biome-ignore lint/suspicious/noMisleadingCharacterClass: ranges of single code points
  /[\xa8\xaa\xad\xaf\xb2-\xb5\xb7-\xba\xbc-\xbe\xc0-\xd6\xd8-\xf6\xf8-\u167f\u1681-\u180d\u180f-\u1fff\u200b-\u200d\u202a-\u202e\u203f\u2040\u2054\u2060-\u218f\u2460-\u24ff\u2776-\u2793\u2c00-\u2dff\u2e80-\u2fff\u3004-\u3007\u3021-\u302f\u3031-\ud7ff\uf900-\ufd3d\ufd40-\ufdcf\ufdf0-\ufe44\ufe47-\ufffd]/;

/** D.1. */
export function isIdentifierCharacter(code: number): boolean {
  if (code > 0xffff) return code < 0xf0000 && (code & 0xffff) < 0xfffe;
  return code === 0x24 || IN_IDENTIFIER.test(String.fromCharCode(code));
}

/** D.2: the combining marks. */
export function isBarredInitially(code: number): boolean {
  const within = (first: number, last: number): boolean => code >= first && code <= last;
  return within(0x300, 0x36f) || within(0x1dc0, 0x1dff) || within(0x20d0, 0x20ff) || within(0xfe20, 0xfe2f);
}

/** Annex D allows these, but written out they are invisible or mimic punctuation, so they are taken for slips. */
export function isDeceptive(code: number): boolean {
  return code === 0x200b || code === 0xfeff || code === 0xfffd || code === 0x37e || isFullWidthPunctuation(code);
}

function isFullWidthPunctuation(code: number): boolean {
  return code >= 0xff01 && code <= 0xff5e && /\W/.test(String.fromCharCode(code - 0xfee0));
}

const LOOKALIKES: readonly (readonly [characters: RegExp, name: string, advice: string])[] = [
  [/[“”„‟«»″]/, "a curly quote", 'write a straight `"` instead'],
  [/[‘’‚‛´′]/, "a curly quote", "write a straight `'` instead"],
  [/[\xa0\u202f\u2007]/, "a non-breaking space", "write an ordinary space instead"],
  [/[\u2000-\u200a\u205f\u3000\u1680]/, "a typographic space", "write an ordinary space instead"],
  [/[\u200b\u200e\u200f\ufeff]/, "an invisible character", "delete it"],
  [/[\u2028\u2029\x85]/, "a Unicode line separator", "write an ordinary line end instead"],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "write `-` instead"],
  [/…/, "a typographic ellipsis", "write `...` instead"],
  [/[×∗]/, "a multiplication sign", "write `*` instead"],
  [/\u037e/, "a Greek question mark", "write `;` instead"],
  [/\ufffd/, "a replacement character", "the file was damaged when its encoding was changed"],
];

export function codePointName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** What to tell someone whose code holds this character outside any literal or comment. */
export function describeStray(character: string): string {
  const code = character.codePointAt(0) as number;
  const number = codePointName(code);
  if (isFullWidthPunctuation(code)) {
    return `a full-width character (${number}) in the code; write \`${String.fromCharCode(code - 0xfee0)}\` instead`;
  }
  const known = LOOKALIKES.find(([characters]) => characters.test(character));
  if (known) return `${known[1]} (${number}) in the code; ${known[2]}`;
  const shown = /\p{C}/u.test(character) ? number : `\`${character}\` (${number})`;
  return `the character ${shown} can stand only in a comment or a literal`;
}
