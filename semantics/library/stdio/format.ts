/** What the formats of `printf` (7.21.6.1) and `scanf` (7.21.6.2) share: positions and length modifiers. */

import type { FormatFault } from "../../catalogue/library/formats.js";
import { shown } from "../../catalogue/library/wording.js";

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
  /** How many arguments it takes. */
  readonly taken: number;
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
    return { directives, fault, beyondC17, beyondC23, ascii: !/[\x80-\xff]/.test(this.text), taken: this.used.size };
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

export function sourceOf(text: string, start: number, end: number): string {
  return shown(text.slice(start, end));
}
