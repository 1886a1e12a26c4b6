/** The basic types (6.2.5p14) and the library's integer typedefs on one target. */
import type { FloatLayout, IntegerName, Target } from "./target.js";
import {
  type FloatingType,
  type IntegerRank,
  type IntegerType,
  type PointerType,
  pointerTo,
  type SizeAndAlignment,
  type VoidType,
} from "./types.js";

export type BasicTypes = { readonly [name in IntegerName]: IntegerType } & {
  readonly void: VoidType;
  readonly bool: IntegerType;
  readonly char: IntegerType;
  readonly "signed char": IntegerType;
  readonly "unsigned char": IntegerType;
  readonly float: FloatingType;
  readonly double: FloatingType;
  readonly "long double": FloatingType;
  readonly size_t: IntegerType;
  readonly ptrdiff_t: IntegerType;
  readonly wchar_t: IntegerType;
  readonly wint_t: IntegerType;
  readonly "void *": PointerType;
  readonly "char *": PointerType;
};

export function integerType(rank: IntegerRank, signed: boolean, { size, alignment }: SizeAndAlignment): IntegerType {
  return { kind: "integer", rank, signed, width: 8 * size, size, alignment, qualifiers: 0 };
}

export function floatingType(rank: FloatingType["rank"], { format, size, alignment }: FloatLayout): FloatingType {
  return { kind: "floating", rank, format, size, alignment, qualifiers: 0 };
}

const byTarget = new WeakMap<Target, BasicTypes>();

export function basicTypes(target: Target): BasicTypes {
  let types = byTarget.get(target);
  if (!types) {
    types = layOut(target);
    byTarget.set(target, types);
  }
  return types;
}

function layOut(target: Target): BasicTypes {
  const byte = { size: 1, alignment: 1 };
  const named = {
    short: integerType("short", true, target.short),
    "unsigned short": integerType("short", false, target.short),
    int: integerType("int", true, target.int),
    "unsigned int": integerType("int", false, target.int),
    long: integerType("long", true, target.long),
    "unsigned long": integerType("long", false, target.long),
    "long long": integerType("long long", true, target.longLong),
    "unsigned long long": integerType("long long", false, target.longLong),
  };
  const voidType: VoidType = { kind: "void", qualifiers: 0 };
  const char = { ...integerType("char", target.charIsSigned, byte), plain: true };
  return {
    ...named,
    void: voidType,
    bool: { ...integerType("bool", false, byte), width: 1 },
    char,
    "signed char": integerType("char", true, byte),
    "unsigned char": integerType("char", false, byte),
    float: floatingType("float", target.float),
    double: floatingType("double", target.double),
    "long double": floatingType("long double", target.longDouble),
    size_t: named[target.sizeType],
    ptrdiff_t: named[target.ptrdiffType],
    wchar_t: named[target.wcharType],
    wint_t: named[target.wintType],
    "void *": pointerTo(voidType, target),
    "char *": pointerTo(char, target),
  };
}

export const BINARY128 = floatingType("_Float128", { format: "binary128", size: 16, alignment: 16 });
