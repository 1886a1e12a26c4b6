/** What an implementation must decide about its machine (Annex J.3). A JSON target file has this shape. */
import type { SizeAndAlignment } from "./types.js";

export type FloatFormat = "binary32" | "binary64" | "x87" | "binary128";

export interface FloatLayout extends SizeAndAlignment {
  readonly format: FloatFormat;
}

export type IntegerName =
  "short" | "unsigned short" | "int" | "unsigned int" | "long" | "unsigned long" | "long long" | "unsigned long long";

export interface Target {
  readonly name: string;
  readonly endian: "little" | "big";
  readonly charIsSigned: boolean;
  readonly short: SizeAndAlignment;
  readonly int: SizeAndAlignment;
  readonly long: SizeAndAlignment;
  readonly longLong: SizeAndAlignment;
  /** Null where `__int128` does not exist. */
  readonly int128: SizeAndAlignment | null;
  readonly pointer: SizeAndAlignment;
  readonly float: FloatLayout;
  readonly double: FloatLayout;
  readonly longDouble: FloatLayout;
  /** The alignment of `max_align_t`, and so of what `malloc` returns. */
  readonly maxAlignment: number;
  readonly sizeType: IntegerName;
  readonly ptrdiffType: IntegerName;
  readonly wcharType: IntegerName;
  readonly wintType: IntegerName;
  /** Whose rules place bit-fields. */
  readonly bitFields: "system-v" | "aapcs" | "microsoft" | "packed";
  /** Macros that name the machine, such as `__x86_64__`. */
  readonly macros: Readonly<Record<string, string>>;
}
