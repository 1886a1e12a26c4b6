/** Formatted output (7.21.6.1, 7.29.2.1): from a format and its arguments to characters. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { Floating, Integer } from "../../../memory-model/values.js";
import { formatFloating } from "../../arithmetic/float-text.js";
import { wrap } from "../../arithmetic/index.js";
import { Incomplete } from "../../diagnostics.js";
import { requireNonNull } from "../arguments.js";
import type { Text } from "../characters.js";
import { errorMessage, getErrno, setErrno } from "../errno.js";
import { encodeCharacter } from "../multibyte.js";
import { INTEGER_SPECIFIERS } from "./format.js";
import type { Extent, Formatted } from "./format-arguments.js";
import { integerTypeOf, printedFloating, printedInteger } from "./format-types.js";
import { recordPrinted } from "./pointer-text.js";
import { type Amount, type Conversion, parsePrintFormat } from "./print-format.js";
import { codesOf, readText, readWide, rejectMultibyte, takeMultibyte, unitSize } from "./text.js";

const MAX_OUTPUT = 2 ** 24;
/** No value of any floating format has a digit other than 0 this far after the point. */
const LAST_NONZERO_DIGIT = 16500;

const RADIXES: Readonly<Record<string, number>> = { o: 8, x: 16, X: 16, b: 2, B: 2 };

/** A run of one character, which costs nothing unless it is kept. */
interface Run {
  readonly character: " " | "0";
  readonly length: number;
}

/** A conversion with its `*` amounts filled in. */
interface Field {
  readonly left: boolean;
  readonly width: number;
  readonly precision: number | null;
}

/** The characters of one call. All are counted, but only the first `room` are kept. */
export class Printer {
  count = 0;
  /** After an encoding error or an overflow of the count; `errno` says which. */
  failed = false;
  /** What was copied from, or stored to by `%n`: `sprintf` must not write over these. */
  readonly sources: Extent[] = [];
  private readonly kept: (Text | Run)[] = [];
  keptLength = 0;

  constructor(
    private readonly formatted: Formatted,
    private readonly room: number = Number.POSITIVE_INFINITY,
  ) {
    for (const directive of formatted.directives(parsePrintFormat)) {
      if (directive.specifier === null) this.put(formatted.text.slice(directive.start, directive.end));
      else this.convert(directive);
      if (this.failed) break;
    }
    if (!formatted.canReturn(this.count)) {
      this.fail("EOVERFLOW");
      this.kept.length = this.keptLength = 0;
    }
  }

  get result(): number {
    return this.failed ? -1 : this.count;
  }

  text(): Text {
    if (this.keptLength > MAX_OUTPUT) {
      throw new Incomplete(
        `\`${this.formatted.call.name}\` would pass the limit of ${MAX_OUTPUT} characters in one call`,
      );
    }
    if (this.formatted.wide) return this.kept.flatMap((piece) => codesOf(expanded(piece)));
    let text = "";
    for (const piece of this.kept) text += expanded(piece);
    return text;
  }

  private put(piece: Text | Run): void {
    if (piece.length <= 0) return;
    const length = Math.min(piece.length, this.room - this.keptLength);
    this.count += piece.length;
    this.keptLength += length;
    if (length === piece.length) this.kept.push(piece);
    else if (length > 0) this.kept.push(isRun(piece) ? { ...piece, length } : piece.slice(0, length));
  }

  private fail(error: "EILSEQ" | "EOVERFLOW"): void {
    setErrno(this.formatted.call, error);
    this.failed = true;
  }

  /** 7.21.6.1p4, p6: pads to the width, with zeros after the sign or base, or else with spaces outside. */
  private putField({ left, width }: Field, zeroPadded: boolean, prefix: string, ...body: (Text | Run)[]): void {
    let length = width - prefix.length;
    for (const piece of body) length -= piece.length;
    if (length > 0 && !left && !zeroPadded) this.put({ character: " ", length });
    this.put(prefix);
    if (length > 0 && !left && zeroPadded) this.put({ character: "0", length });
    for (const piece of body) this.put(piece);
    if (length > 0 && left) this.put({ character: " ", length });
  }

  private convert(conversion: Conversion): void {
    this.formatted.checkPrinted(conversion);
    // 7.21.6.1p5: a negative width is a `-` flag, and a negative precision is none.
    const width = this.amount(conversion, conversion.width) ?? 0;
    const precision = this.amount(conversion, conversion.precision) ?? -1;
    const field = {
      left: conversion.left || width < 0,
      width: Math.abs(width),
      precision: precision < 0 ? null : precision,
    };
    const { specifier } = conversion;
    if (INTEGER_SPECIFIERS.includes(specifier)) this.putInteger(conversion, field);
    else if (specifier === "p") this.putPointer(conversion, field);
    else if (specifier === "n") this.storeCount(conversion);
    else if (specifier === "s" || specifier === "c" || specifier === "m") {
      const text = this.characters(conversion, field.precision);
      if (text === null) this.fail("EILSEQ");
      else this.putField(field, false, "", text);
    } else this.putFloating(conversion, field);
  }

  private amount(conversion: Conversion, amount: Amount): number | null {
    if (amount === null || typeof amount === "number") return amount;
    const { value } = this.formatted.argument(amount.argument, conversion, true);
    return Number(wrap(value as Integer, this.formatted.call.types.int.width, true));
  }

  /** 7.21.6.1p7: the argument, converted to the type that is printed. */
  private integer(conversion: Conversion): Integer {
    const { type, value } = this.formatted.argument(conversion.argument, conversion);
    const { width, signed } = printedInteger(this.formatted.call, conversion, type);
    return wrap(value as Integer, width, signed);
  }

  private putInteger(conversion: Conversion, field: Field): void {
    const { specifier, alternate } = conversion;
    const signed = specifier === "d" || specifier === "i";
    const value = this.integer(conversion);
    let digits =
      value === 0 && field.precision === 0 ? "" : (value < 0 ? -value : value).toString(RADIXES[specifier] ?? 10);
    if (specifier === "X") digits = digits.toUpperCase();
    let prefix = "";
    if (signed) prefix = value < 0 ? "-" : conversion.positiveSign;
    else if (alternate && specifier === "o") digits = digits === "0" ? digits : `0${digits}`;
    else if (alternate && value !== 0) prefix = `0${specifier}`;
    if (field.precision === null) this.putField(field, conversion.zeroPadded, prefix, digits);
    else this.putField(field, false, prefix, zeros(field.precision - digits.length), digits);
  }

  private putFloating(conversion: Conversion, field: Field): void {
    const { formatted } = this;
    const { call } = formatted;
    const { specifier, alternate, argument } = conversion;
    const wanted = printedFloating(call, conversion);
    const { value } = formatted.argument(argument, conversion);
    const precision = field.precision === null ? null : Math.min(field.precision, LAST_NONZERO_DIGIT);
    const { negative, text, finite } = formatFloating(
      value as Floating,
      wanted.format,
      specifier,
      precision,
      alternate,
      call,
    );
    const sign = negative ? "-" : conversion.positiveSign;
    if (!finite) {
      this.putField(field, false, sign, text);
      return;
    }
    const hexadecimal = specifier === "a" || specifier === "A";
    const trimmed = (specifier === "g" || specifier === "G") && !alternate;
    const start = hexadecimal ? 2 : 0;
    const exponent = text.search(hexadecimal ? /p|$/i : /e|$/i);
    const rest = zeros(trimmed ? 0 : (field.precision ?? 0) - LAST_NONZERO_DIGIT);
    this.putField(
      field,
      conversion.zeroPadded,
      sign + text.slice(0, start),
      text.slice(start, exponent),
      rest,
      text.slice(exponent),
    );
  }

  private pointer(conversion: Conversion): Pointer {
    return this.formatted.argument(conversion.argument, conversion).value as Pointer;
  }

  private putPointer(conversion: Conversion, field: Field): void {
    const { call } = this.formatted;
    const pointer = this.pointer(conversion);
    if (pointer.isNull) this.putField(field, false, "", "(nil)");
    else this.putField(field, false, `${conversion.positiveSign}0x`, recordPrinted(call, pointer).toString(16));
  }

  private storeCount(conversion: Conversion): void {
    const { call } = this.formatted;
    const wanted = integerTypeOf(call, conversion.length, true);
    const start = this.pointer(conversion);
    call.store(wanted, start, wrap(this.count, wanted.width, true));
    this.sources.push({ start, size: wanted.size });
  }

  /** What `%c`, `%s` or `%m` writes, in the width of the output. Null after an encoding error. */
  private characters(conversion: Conversion, precision: number | null): Text | null {
    const { call, wide } = this.formatted;
    const fromWide = conversion.length === "l";
    if (conversion.specifier === "m") return errorMessage(getErrno(call)).slice(0, precision ?? undefined);
    if (conversion.specifier === "c") {
      const { wchar_t } = call.types;
      const code = Number(this.integer(conversion));
      if (fromWide) return wide ? [Number(wrap(code, wchar_t.width, wchar_t.signed))] : encodeCharacter(call, code);
      return wide && (code & 0xff) >= 0x80 ? null : String.fromCharCode(code & 0xff);
    }
    const start = this.pointer(conversion);
    requireNonNull(call, start, { conversion: conversion.source }, this.formatted.clause(8));
    const limit = precision ?? Number.POSITIVE_INFINITY;
    if (fromWide !== wide) return wide ? this.widened(conversion, start, limit) : this.narrowed(start, limit);
    const text = readText(call, start, wide, precision ?? undefined);
    this.sources.push({ start, size: Math.min(text.length + 1, limit) * unitSize(call, wide) });
    return text;
  }

  /** 7.21.6.1p8: as many whole multibyte characters as fit in `limit` bytes. */
  private narrowed(start: Pointer, limit: number): Text | null {
    const { call } = this.formatted;
    let text = "";
    let count = 0;
    while (text.length < limit) {
      const bytes = encodeCharacter(call, readWide(call, start, count++));
      if (bytes === null) return null;
      if (bytes === "\0" || text.length + bytes.length > limit) break;
      text += bytes;
    }
    this.sources.push({ start, size: count * unitSize(call, true) });
    return text;
  }

  /** 7.29.2.1p8: at most `limit` wide characters, reading no more bytes than they need. */
  private widened({ source }: Conversion, start: Pointer, limit: number): Text | null {
    const { call } = this.formatted;
    const codes: number[] = [];
    let size = 0;
    while (codes.length < limit) {
      const code = takeMultibyte(call, () => call.readKnown(start.plus(size++), 1).charCodeAt(0));
      if (code === 0 || code === "end") break;
      if (typeof code !== "number") {
        rejectMultibyte(call, { kind: "argument", bytes: code.invalid, source }, this.formatted.clause(8));
        return null;
      }
      codes.push(code);
    }
    this.sources.push({ start, size });
    return codes;
  }
}

function zeros(length: number): Run {
  return { character: "0", length: Math.max(length, 0) };
}

function isRun(piece: Text | Run): piece is Run {
  return typeof piece === "object" && "character" in piece;
}

function expanded(piece: Text | Run): Text {
  return isRun(piece) ? piece.character.repeat(piece.length) : piece;
}
