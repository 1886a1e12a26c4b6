/** 6.4.4, 6.4.5: the values and types of constants and string literals. A malformed one throws `InvalidProgram`. */
import { basicTypes, integerType } from "../../memory-model/basic-types.js";
import type { IntegerName, Target } from "../../memory-model/target.js";
import type { FloatingType, IntegerType } from "../../memory-model/types.js";
import { canonical, type Integer } from "../../memory-model/values.js";
import { type Diagnostics, InvalidProgram, unsupported } from "../diagnostics.js";
import type { Dialect } from "../dialect.js";
import type { Token } from "./token.js";

export interface LiteralContext {
  readonly target: Target;
  readonly dialect: Dialect;
  readonly diagnostics: Diagnostics;
}

export interface IntegerConstant {
  readonly value: Integer;
  readonly type: IntegerType;
  /** It has GNU's suffix `i` or `j`. */
  readonly imaginary?: boolean;
}

export interface FloatingConstant {
  /** Without suffix or digit separators, as `strtod` reads it. */
  readonly digits: string;
  readonly rank: FloatingType["rank"];
  readonly imaginary: boolean;
}

export interface StringLiteral {
  readonly element: IntegerType;
  /** The elements as unsigned numbers, without the final null. */
  readonly units: readonly number[];
}

function extension(what: string, token: Token, { diagnostics }: LiteralContext, clause: string): void {
  if (!token.bundled) diagnostics.extension(what, token.location, clause);
}

/** Whether a pp-number is meant as a floating constant. */
export function isFloatingConstant(text: string): boolean {
  return /^(?:0[xX][\da-fA-F']*[.pP]|[\d']*[.eE])/.test(text);
}

const INTEGER = /^(0[xX][\da-fA-F](?:'?[\da-fA-F])*|0[bB]\d(?:'?\d)*|\d(?:'?\d)*)(.*)$/;
const INTEGER_SUFFIX = /^(?:[uU]?(l|L|ll|LL|wb|WB)?|(l|L|ll|LL|wb|WB)[uU])$/;

/** 6.4.4.1. */
export function integerConstant(token: Token, context: LiteralContext): IntegerConstant {
  const { text, location } = token;
  if (/^(?:0|[1-9]\d{0,3})$/.test(text)) return { value: Number(text), type: basicTypes(context.target).int };
  const [, written = "", fullSuffix = text] = INTEGER.exec(text) ?? [];
  const suffix = fullSuffix.replace(/^([uU]?(?:ll|LL|l|L)?[uU]?)[ijIJ]/, "$1");
  const parts = INTEGER_SUFFIX.exec(suffix);
  if (!parts)
    throw new InvalidProgram(`invalid suffix \`${fullSuffix}\` on an integer constant`, location, "6.4.4.1p1");
  const digits = written.replaceAll("'", "");
  const octal = /^0\d/.test(digits);
  const binary = /^0b/i.test(digits);
  const stray = octal ? /[89]/.exec(digits) : binary ? /[2-9]/.exec(digits) : null;
  if (stray) {
    const base = octal ? "an octal constant (one that begins with 0)" : "a binary constant";
    throw new InvalidProgram(`invalid digit \`${stray[0]}\` in ${base}`, location, "6.4.4.1p1");
  }
  const length = (parts[1] ?? parts[2] ?? "").toLowerCase();
  const imaginary = suffix !== fullSuffix;
  const { year } = context.dialect;
  if (imaginary) extension("imaginary constants are a GNU extension", token, context, "6.4.4.1p1");
  if (binary && year < 2023) extension("binary constants need C23", token, context, "6.4.4.1p1");
  if (length === "wb" && year < 2023) extension("the suffix `wb` needs C23", token, context, "6.4.4.1p1");
  if (length === "ll" && year < 1999) extension("`long long` constants need C99", token, context, "6.4.4.1p1");

  const value = BigInt(octal ? `0o${digits}` : digits);
  const unsigned = /u/i.test(suffix);
  if (length === "wb") {
    const width = value.toString(2).length + (unsigned ? 0 : 1);
    return { value: canonical(value), type: bitPreciseType(width, !unsigned, context.target) };
  }
  const type = firstTypeThatHolds(value, length.length, unsigned, token, context);
  return { value: canonical(BigInt.asUintN(type.width, value)), type, imaginary };
}

/** 6.4.4.1p5-6. `longs` counts the letters `l` of the suffix. */
function firstTypeThatHolds(
  value: bigint,
  longs: number,
  unsigned: boolean,
  { text, location }: Token,
  { target, dialect, diagnostics }: LiteralContext,
): IntegerType {
  const types = basicTypes(target);
  const decimal = text[0] !== "0";
  for (const rank of (["int", "long", "long long"] as const).slice(longs)) {
    if (!unsigned && value >> BigInt(types[rank].width - 1) === 0n) return types[rank];
    const name: IntegerName = `unsigned ${rank}`;
    const listed = unsigned || !decimal || (dialect.year < 1999 && rank !== "int");
    if (listed && value >> BigInt(types[name].width) === 0n) return types[name];
  }
  if (value >> 64n !== 0n) {
    diagnostics.tolerate(`the integer constant \`${text}\` is too large for any type`, location, "6.4.4p2");
    return types["unsigned long long"];
  }
  diagnostics.tolerate(`the integer constant \`${text}\` is too large for \`long long\``, location, "6.4.4p2");
  return target.int128 ? integerType("__int128", true, target.int128) : types["unsigned long long"];
}

/** C23's `_BitInt(width)`: laid out as the smallest standard type that holds it, else as an array of `long long`. */
export function bitPreciseType(width: number, signed: boolean, target: Target): IntegerType {
  const layouts = [{ size: 1, alignment: 1 }, target.short, target.int, target.long, target.longLong];
  const { size, alignment } = layouts.find((layout) => 8 * layout.size >= width) ?? {
    size: 8 * Math.ceil(width / 64),
    alignment: target.longLong.alignment,
  };
  return { kind: "integer", rank: "_BitInt", signed, width, size, alignment, qualifiers: 0 };
}

const FLOATING = /^(0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(p[+-]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(.*)$/i;
const FLOATING_RANKS: ReadonlyMap<string, FloatingType["rank"]> = new Map([
  ["", "double"],
  ["f", "float"],
  ["l", "long double"],
  ["d", "double"],
  ["w", "long double"],
  ["q", "_Float128"],
  ["f32", "float"],
  ["f64", "double"],
  ["f32x", "double"],
  ["f64x", "long double"],
  ["f128", "_Float128"],
]);

/** 6.4.4.2. */
export function floatingConstant(token: Token, context: LiteralContext): FloatingConstant {
  const { text, location } = token;
  const [, digits = "", binaryExponent, written = text] = FLOATING.exec(text.replace(/(?<=\w)'(?=\w)/g, "")) ?? [];
  const suffix = written.replace(/^[ij]|[ij]$/i, "").toLowerCase();
  if (/^(?:d[fdl]|f16|bf16)$/.test(suffix)) throw unsupported(`the floating type of \`${text}\``, location);
  const rank = FLOATING_RANKS.get(suffix);
  if (!rank) {
    const fault = /^[ep][+-]?$/i.test(written) ? "the exponent has no digits in" : `invalid suffix \`${written}\` on`;
    throw new InvalidProgram(`${fault} a floating constant`, location, "6.4.4.2p1");
  }
  if (/^0x/i.test(digits)) {
    if (!binaryExponent) throw new InvalidProgram("a hexadecimal floating constant needs `p`", location, "6.4.4.2p1");
    if (context.dialect.year < 1999) extension("hexadecimal floating constants need C99", token, context, "6.4.4.2p1");
  }
  if (!/^[fl]?$/i.test(written)) extension(`the suffix \`${written}\` is a GNU extension`, token, context, "6.4.4.2p1");
  return { digits, rank, imaginary: suffix.length < written.length };
}

function prefixOf({ text }: Token): string {
  return text.slice(0, text.indexOf(text[text.length - 1]));
}

/** 6.4.5p6. */
function elementType(prefix: string, { target, dialect }: LiteralContext): IntegerType {
  const types = basicTypes(target);
  if (prefix === "L") return types.wchar_t;
  if (prefix === "u") return target.int.size === 2 ? types["unsigned int"] : types["unsigned short"];
  if (prefix === "U") return target.int.size === 2 ? types["unsigned long"] : types["unsigned int"];
  return prefix === "u8" && dialect.year >= 2023 ? types["unsigned char"] : types.char;
}

/** 6.4.4.4. */
export function characterConstant(token: Token, context: LiteralContext): IntegerConstant {
  const { text, location } = token;
  const prefix = prefixOf(token);
  const element = elementType(prefix, context);
  const units: number[] = [];
  appendUnits(units, token, element.width, context);
  if (units.length === 0) throw new InvalidProgram("a character constant cannot be empty", location, "6.4.4.4p1");
  const asType = (bits: bigint, { signed, width }: IntegerType): Integer =>
    canonical(signed ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits));
  const type = prefix ? element : basicTypes(context.target).int;
  const last = asType(BigInt(units[units.length - 1]), element);
  if (units.length === 1) return { value: last, type };
  const several = `the character constant ${text} holds more than one ${prefix ? "character" : "byte"}`;
  if (prefix === "u8") throw new InvalidProgram(several, location, "6.4.4.4p1");
  // 6.4.4.4p10-11 leave the value to the implementation.
  context.diagnostics.warn(`${several}; a string needs double quotes`, location, "6.4.4.4p10");
  if (prefix) return { value: last, type };
  const packed = units.slice(-type.size).reduce((bits, unit) => (bits << 8n) | BigInt(unit), 0n);
  return { value: asType(packed, type), type };
}

/** 6.4.5: adjacent string literal tokens, concatenated. */
export function stringLiteral(tokens: readonly Token[], context: LiteralContext): StringLiteral {
  let prefix = "";
  for (const token of tokens) {
    const own = prefixOf(token);
    if (own && prefix && own !== prefix) {
      const message = `string literals with the prefixes \`${prefix}\` and \`${own}\` cannot be joined`;
      throw new InvalidProgram(message, token.location, own === "u8" || prefix === "u8" ? "6.4.5p2" : "6.4.5p5");
    }
    prefix ||= own;
  }
  const element = elementType(prefix, context);
  const units: number[] = [];
  for (const token of tokens) appendUnits(units, token, element.width, context);
  return { element, units };
}

const SIMPLE_ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]*)|(u[\da-fA-F]{0,4}|U[\da-fA-F]{0,8})|(.))/suy;

/** Phase 5 (5.1.1.2): the characters between the quotes, in UTF-8, UTF-16 or UTF-32 according to `width`. */
function appendUnits(units: number[], token: Token, width: number, context: LiteralContext): void {
  const { text, location } = token;
  for (let index = prefixOf(token).length + 1; index < text.length - 1; ) {
    const code = text.codePointAt(index) as number;
    if (code !== 0x5c) {
      appendEncoded(units, code, width);
      index += code > 0xffff ? 2 : 1;
      continue;
    }
    ESCAPE.lastIndex = index;
    const [sequence, octal, hexadecimal, universal, letter] = ESCAPE.exec(text) as RegExpExecArray;
    index += sequence.length;
    if (universal) appendEncoded(units, universalCharacter(sequence, token, context.dialect), width);
    else if (letter) appendEncoded(units, simpleEscape(letter, token, context), width);
    else if (hexadecimal === "") throw new InvalidProgram("`\\x` needs hexadecimal digits", location, "6.4.4.4p1");
    else {
      const value = BigInt(octal ? `0o${octal}` : `0x${hexadecimal}`);
      const kept = BigInt.asUintN(Math.min(width, 32), value);
      if (kept !== value) {
        context.diagnostics.tolerate(`the escape \`${sequence}\` does not fit in ${width} bits`, location, "6.4.4.4p9");
      }
      units.push(Number(kept));
    }
  }
}

function simpleEscape(letter: string, token: Token, context: LiteralContext): number {
  if (letter in SIMPLE_ESCAPES) return SIMPLE_ESCAPES[letter];
  if (letter === "e" || letter === "E") {
    extension(`the escape \`\\${letter}\` is a GNU extension`, token, context, "6.4.4.4p1");
    return 27;
  }
  if (!"'\"?\\".includes(letter)) {
    context.diagnostics.tolerate(`unknown escape \`\\${letter}\``, token.location, "6.4.4.4p1");
  }
  return letter.codePointAt(0) as number;
}

/** 6.4.3: the character that `\uXXXX` or `\UXXXXXXXX` names. */
export function universalCharacter(
  name: string,
  { kind, location }: Pick<Token, "kind" | "location">,
  { year }: Dialect,
): number {
  if (name.length !== (name[1] === "u" ? 6 : 10)) {
    throw new InvalidProgram(`the universal character name \`${name}\` is incomplete`, location, "6.4.3p1");
  }
  const code = Number.parseInt(name.slice(2), 16);
  const basic = code < 0xa0 && code !== 0x24 && code !== 0x40 && code !== 0x60;
  if ((basic && (year < 2023 || kind === "identifier")) || (code >= 0xd800 && code <= 0xdfff) || code > 0x10ffff) {
    throw new InvalidProgram(`\`${name}\` is not a valid universal character name`, location, "6.4.3p2");
  }
  return code;
}

function appendEncoded(units: number[], code: number, width: number): void {
  if (code < 0x80 || width > 16 || (width === 16 && code < 0x10000)) units.push(code);
  else if (width === 16) units.push(0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff));
  else units.push(...new TextEncoder().encode(String.fromCodePoint(code)));
}
