/** What the formats of `printf` (7.21.6.1) and `scanf` (7.21.6.2) share: positions, length modifiers and arguments. */

import type { BasicTypes } from "../../../memory-model/basic-types.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType, Type } from "../../../memory-model/types.js";
import { tolerate, type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import type { Risk } from "../../catalogue/kind.js";
import type { FormatFault, WantedType } from "../../catalogue/library/formats.js";
import { shown } from "../../catalogue/library/wording.js";
import { typeName } from "../../static/type-names.js";
import { asAscii, type Text } from "../characters.js";
import { fastInteger, leastInteger } from "../integer-widths.js";
import type { Argument, Call } from "../interface.js";
import { checkMultibyte, readText, unitSize } from "./text.js";

export type Family = "print" | "scan";

/** The part of a conversion specification that both families have. */
export interface Specification {
  /** As written, for reports. */
  readonly source: string;
  readonly length: string;
  readonly specifier: string;
}

export interface Format<Directive> {
  readonly directives: readonly Directive[];
  /** Why it is invalid, and the paragraph of 7.21.6.1 or 7.21.6.2 that says so. */
  readonly fault: { readonly cause: FormatFault; readonly paragraph: number } | null;
  /** The first thing in it that C17 lacks, and the first that C23 lacks too. */
  readonly beyondC17: string | null;
  readonly beyondC23: string | null;
  readonly ascii: boolean;
}

export const LENGTH_MODIFIER = "hh|ll|[hljztL]|wf?\\d+";
export const INTEGER_SPECIFIERS = "diouxXbB";
export const FLOATING_SPECIFIERS = "aAeEfFgG";

/** Gathers the directives of a format, and numbers the arguments in order or, as POSIX allows, by `%n$`. */
export class FormatBuilder<Directive> {
  readonly directives: Directive[] = [];
  fault: Format<Directive>["fault"] = null;
  private beyondC17: string | null = null;
  private beyondC23: string | null = null;
  private numbered: boolean | null = null;
  private readonly used = new Set<number>();

  constructor(
    private readonly text: string,
    /** The paragraph on invalid conversion specifications. */
    private readonly paragraph: number,
  ) {}

  reject(cause: FormatFault, paragraph: number = this.paragraph): void {
    this.fault ??= { cause, paragraph };
  }

  addedInC23(source: string): void {
    this.beyondC17 ??= source;
  }

  extension(source: string): void {
    this.addedInC23(source);
    this.beyondC23 ??= source;
  }

  /** The index of the argument that a specification takes next. `position` is the `n` of `%n$`. */
  argument(source: string, position: string | undefined): number {
    const numbered = position !== undefined;
    this.numbered ??= numbered;
    if (numbered) this.extension(source);
    if (numbered !== this.numbered) this.reject({ kind: "mixed-numbering", source });
    const index = numbered ? Number(position) - 1 : this.used.size;
    if (index < 0) this.reject({ kind: "argument-zero", source });
    this.used.add(index);
    return index;
  }

  /** `specifiers` are those of the family; `wide` those that take `l` to mean wide characters. */
  checkSpecifier({ source, length, specifier }: Specification, specifiers: string, wide: string): void {
    if (specifier === "") this.reject({ kind: "unfinished", source });
    else if (specifier === "%") this.reject({ kind: "split-percent", source });
    else if (!specifiers.includes(specifier)) this.reject({ kind: "unknown-conversion", source });
    if (specifier === "b" || specifier === "B" || length.startsWith("w")) this.addedInC23(source);
    if (length === "") return;
    let applies = length === "l" && wide.includes(specifier);
    if (`${INTEGER_SPECIFIERS}n`.includes(specifier)) applies = /^(?:[hljzt]+|wf?(?:8|16|32|64))$/.test(length);
    else if (FLOATING_SPECIFIERS.includes(specifier)) applies = length === "l" || length === "L";
    if (!applies) this.reject({ kind: "length", source, specifier, written: length });
  }

  build(): Format<Directive> {
    for (let index = 0; index < this.used.size; index++) {
      if (!this.used.has(index)) this.reject({ kind: "skipped-argument", position: index + 1 });
    }
    const { directives, fault, beyondC17, beyondC23 } = this;
    return { directives, fault, beyondC17, beyondC23, ascii: !/[\x80-\xff]/.test(this.text) };
  }
}

const MOST_CACHED_FORMATS = 4096;

/** Parsing depends on the text alone, so each text is parsed once. */
export function cached<Directive>(parse: (text: string) => Format<Directive>): (text: string) => Format<Directive> {
  const formats = new Map<string, Format<Directive>>();
  return (text) => {
    let format = formats.get(text);
    if (!format) {
      if (formats.size === MOST_CACHED_FORMATS) formats.clear();
      format = parse(text);
      formats.set(text, format);
    }
    return format;
  };
}

/** Some bytes of an object, that a call reads or writes. */
export interface Extent {
  readonly start: Pointer;
  readonly size: number;
}

/** One call of a formatted function: its format and the arguments that follow it. */
export class Formatted {
  readonly text: Text;
  readonly extent: Extent;

  /** `skipped` is the number of arguments before `values`, or null when they come from a `va_list`. */
  constructor(
    readonly call: Call,
    readonly family: Family,
    readonly wide: boolean,
    format: Pointer,
    private readonly values: readonly Argument[],
    private readonly skipped: number | null,
  ) {
    this.text = readText(call, format, wide);
    this.extent = { start: format, size: (this.text.length + 1) * unitSize(call, wide) };
  }

  /** The clause of this family's paragraph: the wide functions repeat the narrow ones paragraph for paragraph. */
  clause(paragraph: number): string {
    return `${this.wide ? "7.29.2" : "7.21.6"}.${this.family === "print" ? 1 : 2}p${paragraph}`;
  }

  invalid(fault: FormatFault, paragraph: number): UndefinedBehaviour {
    const facts = { function: this.call.name, fault };
    return undefinedBehaviour("invalid-format", facts, { clause: this.clause(paragraph) });
  }

  /** The directives of a valid format. */
  directives<Directive>(parse: (text: string) => Format<Directive>): readonly Directive[] {
    const { call, text } = this;
    const { directives, fault, beyondC17, beyondC23, ascii } = parse(asAscii(text));
    if (!ascii && typeof text === "string") checkMultibyte(call, text, this.clause(3));
    if (fault) throw this.invalid(fault.cause, fault.paragraph);
    const extension = call.dialect.year >= 2023 ? beyondC23 : beyondC17;
    if (extension !== null && call.dialect.pedantic) {
      throw this.invalid({ kind: "extension", source: extension }, this.family === "print" ? 9 : 13);
    }
    return directives;
  }

  /** The argument of a conversion, or with `star` that of its width or precision. */
  argument(index: number, { source }: Specification, star = false): Argument {
    const argument = this.values[index];
    if (argument) return argument;
    throw this.invalid({ kind: "missing-argument", source, star, given: this.values.length }, 2);
  }

  /** An argument has the wrong type. It has a `risk` if hardware would use it as it is, and only then may this return. */
  mismatch(index: number, { source }: Specification, wanted: WantedType, risk: Risk | null, star = false): void {
    const place = { position: (this.skipped ?? 0) + index + 1, inList: this.skipped === null };
    const given = typeName(this.values[index].type);
    const fault: FormatFault = { kind: "mismatch", source, star, wanted, given, ...place };
    const paragraph = this.family === "print" ? 9 : 10;
    if (risk === null) throw this.invalid(fault, paragraph);
    tolerate(
      this.call,
      "invalid-format",
      { function: this.call.name, fault },
      { clause: this.clause(paragraph), risk },
    );
  }

  /** 7.21.6.1p14, 7.21.6.2p16: whether the `int` result can hold a count. If not, the call is to fail. */
  canReturn(count: number): boolean {
    const { call } = this;
    if (count < 2 ** (call.types.int.width - 1)) return true;
    const clause = this.clause(this.family === "print" ? 14 : 16);
    tolerate(call, "format-count-overflow", { function: call.name, count, family: this.family }, { clause });
    return false;
  }
}

export function sourceOf(text: string, start: number, end: number): string {
  return shown(text.slice(start, end));
}

/** 7.21.6.1p7, 7.21.6.2p11: the integer type that a length modifier names. */
export function integerTypeOf(call: Call, length: string, signed: boolean): IntegerType {
  let known = integerTypes.get(call.types);
  if (!known) {
    known = {};
    integerTypes.set(call.types, known);
  }
  known[length] ??= [namedType(call, length, false), namedType(call, length, true)];
  return known[length][signed ? 1 : 0];
}

const integerTypes = new WeakMap<BasicTypes, Record<string, readonly [unsigned: IntegerType, signed: IntegerType]>>();

function namedType({ types, target }: Call, length: string, signed: boolean): IntegerType {
  let type = types.int;
  if (length === "l") type = types.long;
  else if (length === "ll") type = types["long long"];
  else if (length === "z") type = { ...types.size_t, alias: signed ? "ssize_t" : "size_t" };
  else if (length === "h") type = types.short;
  else if (length === "hh") type = types["signed char"];
  else if (length === "t") type = types.ptrdiff_t;
  else if (length === "j") type = types[leastInteger(target, 64)];
  else if (length.startsWith("wf")) type = types[fastInteger(target, Number(length.slice(2)))];
  else if (length.startsWith("w")) type = types[leastInteger(target, Number(length.slice(1)))];
  return type.signed === signed ? type : { ...type, signed };
}

/** The same integer type, but for signedness: a mismatch of that alone is accepted. */
export function agrees(given: Type, wanted: IntegerType): boolean {
  return given.kind === "integer" && given.rank === wanted.rank;
}

/** Whether an argument of this type can point to an array of characters, or of wide characters. */
export function pointsToText({ types }: Call, type: Type, wide: boolean): boolean {
  if (type.kind !== "pointer") return false;
  return wide
    ? agrees(type.referenced, types.wchar_t)
    : type.referenced.kind === "void" || agrees(type.referenced, types.char);
}
