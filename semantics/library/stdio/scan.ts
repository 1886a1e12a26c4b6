/** Formatted input (7.21.6.2, 7.29.2.2): from characters and a format to stores. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { type FloatingType, type IntegerType, type ScalarType, sizeOf } from "../../../memory-model/types.js";
import { canonical, type Value } from "../../../memory-model/values.js";
import { parseFloating } from "../../arithmetic/float-text.js";
import { wrap } from "../../arithmetic/index.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import type { Shortfall } from "../../catalogue/unset-causes.js";
import { beyondMember } from "../../dynamic/objects/bounds.js";
import { typeName } from "../../static/type-names.js";
import { requireDisjoint, requireNonNull } from "../arguments.js";
import { asAscii, characterAt, type Text } from "../characters.js";
import { setErrno } from "../errno.js";
import { stringOf } from "../files/content.js";
import { clampedValue, isWhiteSpace, parseInteger } from "../integer-text.js";
import type { Call } from "../interface.js";
import { encodeCharacter } from "../multibyte.js";
import { allocateOrFail } from "../stdlib/allocation.js";
import { isInClass } from "../wide/wctype.js";
import { sourceOf } from "./format.js";
import type { Extent, Formatted } from "./format-arguments.js";
import { destinationType, isTextual, suits } from "./format-types.js";
import { floatingItem, integerItem, pointerItem, type Source } from "./input-items.js";
import { scannedPointer } from "./pointer-text.js";
import { type Conversion, type Literal, parseScanFormat } from "./scan-format.js";
import { EOF } from "./stream.js";
import { rejectMultibyte, takeMultibyte, unitSize, writeText } from "./text.js";

/** 7.21.6.2p4. */
type Result = "success" | "matching failure" | "input failure";

const BASES: Readonly<Record<string, number>> = { d: 10, u: 10, i: 0, o: 8, x: 16, X: 16, b: 2 };
const HYPHEN = 45;

/**
 * Runs a format over the input, and gives the result of the call. `origin` is the string that `sscanf` reads, and
 * `ending` says why the input has no more.
 */
export function scan(formatted: Formatted, input: Source, origin: Extent | null, ending: () => Shortfall): number {
  const directives = formatted.directives(parseScanFormat);
  // The arguments are checked first, so that a fault in them does not hide behind an early end of the input.
  for (const directive of directives) if (directive.specifier !== null) formatted.checkScanned(directive);
  const scanner = new Scanner(formatted, input, origin);
  let assigned = 0;
  for (const directive of directives) {
    const result = directive.specifier === null ? scanner.match(directive) : scanner.convert(directive);
    if (result !== "success") scanner.giveUp(directives.slice(directives.indexOf(directive)), result, ending);
    if (result === "input failure" && assigned === 0) return EOF;
    if (result !== "success") break;
    if (directive.specifier !== null && directive.specifier !== "n" && directive.argument !== null) assigned++;
  }
  if (formatted.canReturn(assigned)) return assigned;
  setErrno(formatted.call, "EOVERFLOW");
  return EOF;
}

class Scanner implements Source {
  private readonly call: Call;
  /** For `%n`. */
  private consumed = 0;
  private lastSeen = EOF;

  constructor(
    private readonly formatted: Formatted,
    private readonly input: Source,
    private readonly origin: Extent | null,
  ) {
    this.call = formatted.call;
  }

  peek(): number {
    this.lastSeen = this.input.peek();
    return this.lastSeen;
  }

  advance(): void {
    this.input.advance();
    this.consumed++;
  }

  private isSpace(code: number): boolean {
    return this.formatted.wide && code >= 0x80 ? isInClass(this.call, "space", code) !== 0 : isWhiteSpace(code);
  }

  private skipSpace(): void {
    while (this.isSpace(this.peek())) this.advance();
  }

  /** 7.21.6.2p4: the first of these directives has failed, so none of them stores anything. */
  giveUp(rest: readonly (Literal | Conversion)[], result: Result, ending: () => Shortfall): void {
    const { call, formatted, lastSeen } = this;
    const [failed] = rest;
    const directive =
      failed.specifier === null ? sourceOf(asAscii(formatted.text), failed.start, failed.end) : failed.source;
    const why: Shortfall =
      result === "input failure" || lastSeen === EOF ? ending() : { kind: "mismatch", directive, found: lastSeen };
    for (const conversion of rest) {
      if (conversion.specifier === null || conversion.argument === null) continue;
      const start = formatted.argument(conversion.argument, conversion).value as Pointer;
      const isArray =
        isTextual(conversion) && !conversion.allocates && (conversion.specifier !== "c" || conversion.width);
      const size = isArray ? start.high - start.offset : sizeOf(destinationType(call, conversion));
      call.leftUnfilled(start, size, why, this.origin === null);
    }
  }

  /** 7.21.6.2p5-6. */
  match({ start, end, skipsSpace }: Literal): Result {
    if (skipsSpace) this.skipSpace();
    for (let index = start; index < end; index++) {
      const code = characterAt(this.formatted.text, index);
      if (this.isSpace(code)) this.skipSpace();
      else if (this.peek() === code) this.advance();
      else return this.peek() === EOF ? "input failure" : "matching failure";
    }
    return "success";
  }

  /** 7.21.6.2p7-10. */
  convert(conversion: Conversion): Result {
    const { specifier } = conversion;
    const type = destinationType(this.call, conversion);
    if (specifier === "n") return this.assign(conversion, type, wrap(this.consumed, (type as IntegerType).width, true));
    if (specifier !== "c" && specifier !== "[") this.skipSpace();
    if (this.peek() === EOF) return "input failure";
    const width = conversion.width ?? (specifier === "c" ? 1 : Number.POSITIVE_INFINITY);
    if (isTextual(conversion)) return this.convertText(conversion, type, width);
    let item: string | null;
    if (type.kind === "integer") item = integerItem(this, width, BASES[specifier], this.call.dialect.year >= 2023);
    else item = type.kind === "floating" ? floatingItem(this, width) : pointerItem(this, width);
    if (item === null) return "matching failure";
    if (conversion.argument === null) return "success";
    if (type.kind === "integer") return this.assign(conversion, type, this.integer(conversion, type, item));
    if (type.kind === "floating") return this.assign(conversion, type, this.floating(type, item));
    const address = canonical(BigInt.asUintN(8 * this.call.target.pointer.size, parseInteger(item, 16).magnitude));
    return this.assign(
      conversion,
      this.object(conversion, type),
      scannedPointer(this.call, item, address, this.formatted.clause(12)),
    );
  }

  /** The type that the program gave the destination, where that differs from `wanted` only as is accepted. */
  private object<Wanted extends ScalarType>(conversion: Conversion, wanted: Wanted): Wanted {
    const { type } = this.formatted.argument(conversion.argument as number, conversion);
    return type.kind === "pointer" && suits(this.call, conversion, wanted, type) ? (type.referenced as Wanted) : wanted;
  }

  /** A number fits if the conversion's type or the object's holds it. An unsigned conversion negates, as `strtoul` does. */
  private integer(conversion: Conversion, type: IntegerType, item: string): Value {
    const { call } = this;
    const number = parseInteger(item, BASES[conversion.specifier], true);
    const { value, overflow } = clampedValue(number, type);
    if (!overflow) return value;
    const object = this.object(conversion, type);
    if (!number.negative && !clampedValue(number, object).overflow) {
      return wrap(canonical(number.magnitude), type.width, type.signed);
    }
    const facts = { function: call.name, conversion: conversion.source, item, type: typeName(object) };
    tolerate(call, "scan-result-overflow", facts, { clause: this.formatted.clause(10) });
    const clamped = clampedValue(number, { ...type, width: Math.max(type.width, call.types.long.width) });
    if (clamped.overflow) setErrno(call, "ERANGE");
    return wrap(clamped.value, type.width, type.signed);
  }

  private floating(type: FloatingType, item: string): Value {
    const { value, overflow, underflow } = parseFloating(item, type.format, this.call);
    if (overflow || underflow) setErrno(this.call, "ERANGE");
    return value;
  }

  private destination(conversion: Conversion, size: number): Pointer {
    const { call, formatted, origin } = this;
    const start = formatted.argument(conversion.argument as number, conversion).value as Pointer;
    requireNonNull(call, start, { conversion: conversion.source });
    if (origin) {
      const clause = formatted.wide ? "7.29.2.4p2" : "7.21.6.7p2";
      for (const source of [origin, formatted.extent])
        requireDisjoint(call, start, size, source.start, source.size, clause);
    }
    return start;
  }

  private assign(conversion: Conversion, type: ScalarType, value: Value): Result {
    this.call.store(type, this.destination(conversion, sizeOf(type)), value);
    return "success";
  }

  /** `%c`, `%s` and `%[`. As in glibc, the width of a narrow `%ls` counts multibyte characters. */
  private convertText(conversion: Conversion, type: ScalarType, width: number): Result {
    const { call, formatted } = this;
    const toWide = conversion.length === "l";
    const belongs = this.scanset(conversion);
    const codes: number[] = [];
    while (codes.length < width && this.peek() !== EOF && belongs(this.peek())) {
      const code = toWide && !formatted.wide ? this.nextMultibyte(conversion) : this.next();
      if (code === null) return "input failure";
      codes.push(code);
    }
    if (codes.length === 0 || (conversion.specifier === "c" && codes.length < width)) return "matching failure";
    if (conversion.argument === null) return "success";
    if (toWide) return this.assignText(conversion, type, codes);
    if (!formatted.wide) return this.assignText(conversion, type, stringOf(Uint8Array.from(codes)));
    const characters = codes.map((code) => encodeCharacter(call, code));
    if (!characters.includes(null)) return this.assignText(conversion, type, characters.join(""));
    setErrno(call, "EILSEQ");
    return "input failure";
  }

  private next(): number {
    const code = this.peek();
    if (code !== EOF) this.advance();
    return code;
  }

  private nextMultibyte({ source }: Conversion): number | null {
    const code = takeMultibyte(this.call, () => this.next());
    if (typeof code !== "object") return code === "end" ? null : code;
    rejectMultibyte(this.call, { kind: "input", bytes: code.invalid, source }, this.formatted.clause(12));
    setErrno(this.call, "EILSEQ");
    return null;
  }

  /** As in glibc, a `-` between two characters in ascending order stands for those between them. */
  private scanset({ specifier, scanlist }: Conversion): (code: number) => boolean {
    if (!scanlist) return (code) => specifier === "c" || !this.isSpace(code);
    const { start, end, negated } = scanlist;
    const at = (index: number): number => characterAt(this.formatted.text, index);
    return (code) => {
      for (let index = start; index < end; index++) {
        const range = at(index) === HYPHEN && index > start && index < end - 1 && at(index - 1) <= at(index + 1);
        if (range ? at(index - 1) <= code && code <= at(index + 1) : at(index) === code) return !negated;
      }
      return negated;
    };
  }

  private assignText(conversion: Conversion, type: ScalarType, text: Text): Result {
    const { call } = this;
    const terminated = conversion.specifier !== "c";
    const needed = (text.length + (terminated ? 1 : 0)) * unitSize(call, typeof text !== "string");
    if (conversion.allocates) {
      const array = allocateOrFail(call, needed);
      if (array.isNull) return "input failure";
      writeText(call, array, text, terminated);
      return this.assign(conversion, this.object(conversion, type), array);
    }
    const array = this.destination(conversion, needed);
    call.check(array, 0, "write");
    const room = array.high - array.offset;
    if (needed > room) {
      const facts = { function: call.name, conversion: conversion.source, needed, room, object: call.describe(array) };
      const clause = this.formatted.clause(12);
      if (needed > array.block.size - array.offset) throw undefinedBehaviour("scan-buffer-overflow", facts, { clause });
      tolerate(call, "scan-buffer-overflow", facts, { clause, ...beyondMember(array, array.high) });
    }
    writeText(call, array, text, terminated);
    return "success";
  }
}
