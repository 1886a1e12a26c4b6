/** The built-in targets. */
import type { Target } from "./target.js";
import type { SizeAndAlignment } from "./types.js";

const bytes = (size: number, alignment: number = size): SizeAndAlignment => ({ size, alignment });

const x86_64: Target = {
  name: "x86_64",
  endian: "little",
  charIsSigned: true,
  short: bytes(2),
  int: bytes(4),
  long: bytes(8),
  longLong: bytes(8),
  int128: bytes(16),
  pointer: bytes(8),
  float: { ...bytes(4), format: "binary32" },
  double: { ...bytes(8), format: "binary64" },
  longDouble: { ...bytes(16), format: "x87" },
  maxAlignment: 16,
  sizeType: "unsigned long",
  ptrdiffType: "long",
  wcharType: "int",
  wintType: "unsigned int",
  bitFields: "system-v",
  macros: { __x86_64__: "1", __x86_64: "1", __amd64__: "1", __LP64__: "1", _LP64: "1" },
};

export const TARGETS = { x86_64 } as const satisfies Record<string, Target>;
