/**
 * C's types (6.2.5), as plain data already laid out for one target. Types are compared by structure, never by
 * identity; only a `RecordDefinition` or an `EnumDefinition` has an identity.
 */
import type { FloatFormat } from "./target.js";

/** 6.7.3: a set of qualifiers is the sum of these bits. The qualifiers of an array stand on its element type. */
export const CONST = 1;
export const VOLATILE = 2;
export const RESTRICT = 4;
export const ATOMIC = 8;

interface Qualified {
  readonly qualifiers: number;
  /** The typedef name that the user wrote, for messages only. */
  readonly alias?: string;
  /** Set by GNU `aligned` on a typedef: replaces the natural alignment. */
  readonly alignedAs?: number;
  /** 6.2.5p27: a stricter alignment that holds while the type is `_Atomic`. */
  readonly atomicAlignment?: number;
  /** Set by GNU `may_alias`: an lvalue of this type is exempt from 6.5p7. */
  readonly mayAlias?: boolean;
}

export interface VoidType extends Qualified {
  readonly kind: "void";
}

export type IntegerRank = "bool" | "char" | "short" | "int" | "long" | "long long" | "__int128" | "_BitInt";

export interface IntegerType extends Qualified {
  readonly kind: "integer";
  readonly rank: IntegerRank;
  readonly signed: boolean;
  /** Plain `char`, a type apart from both `signed char` and `unsigned char`. */
  readonly plain?: boolean;
  /** 6.2.6.2p6: the sign and value bits. */
  readonly width: number;
  readonly size: number;
  readonly alignment: number;
  /** An enumerated type is its compatible integer type together with its definition. */
  readonly enumeration?: EnumDefinition;
}

export interface EnumDefinition {
  readonly tag: string | null;
  /** As in `RecordDefinition`. */
  readonly unit?: number;
  /** Null while the type is incomplete. */
  constants: ReadonlyMap<string, number | bigint> | null;
}

export interface FloatingType extends Qualified {
  readonly kind: "floating";
  readonly rank: "float" | "double" | "long double" | "_Float128";
  readonly format: FloatFormat;
  readonly size: number;
  readonly alignment: number;
}

export interface ComplexType extends Qualified {
  readonly kind: "complex";
  /** An integer type here is a GNU extension. */
  readonly real: FloatingType | IntegerType;
}

export interface PointerType extends Qualified {
  readonly kind: "pointer";
  readonly referenced: Type;
  /** C23's `nullptr_t`, which is represented as a `void *`. */
  readonly nullptr?: boolean;
  readonly size: number;
  readonly alignment: number;
}

/** The length of a variable length array: the slot of the hidden local that holds it, or null for `[*]`. */
export interface VariableLength {
  readonly slot: number | null;
}

export interface ArrayType extends Qualified {
  readonly kind: "array";
  readonly element: Type;
  /** Null for an array of unknown size. */
  readonly length: number | VariableLength | null;
}

export interface RecordType extends Qualified {
  readonly kind: "record";
  readonly definition: RecordDefinition;
}

export interface RecordDefinition {
  readonly keyword: "struct" | "union";
  readonly tag: string | null;
  /** 6.2.7p1: two definitions from one translation unit are never compatible. Absent for C23's tagged types. */
  readonly unit?: number;
  /** Null while the type is incomplete. It is set once, during translation. */
  layout: RecordLayout | null;
  /** For the type of one object: the record of variable size that this is, with its lengths filled in. */
  readonly instanceOf?: RecordDefinition;
}

export interface RecordLayout {
  /** In declaration order. An unnamed bit-field or an anonymous struct or union has a null name. */
  readonly members: readonly Member[];
  readonly size: number;
  readonly alignment: number;
  /**
   * GNU: the slots of the lengths that its size depends on, if there are any. Its size and offsets are then those
   * that it would have if the members of variable size were empty.
   */
  readonly lengths?: readonly number[];
}

export interface Member {
  readonly name: string | null;
  readonly type: Type;
  /** In bytes; for a bit-field, of the first byte that holds any of its bits. */
  readonly offset: number;
  readonly bitField: BitField | null;
  /** What the member's address is known to be a multiple of: less than its type asks for when it is packed. */
  readonly alignment: number;
  /** Whether it follows a member of variable size, so that only the execution can tell its offset. */
  readonly floats?: boolean;
}

export interface BitField {
  /** 0 to 7: bits that precede it in its first byte, from the low end on a little-endian target, else the high end. */
  readonly start: number;
  readonly width: number;
}

export interface FunctionType extends Qualified {
  readonly kind: "function";
  readonly returns: Type;
  /** After the adjustments of 6.7.6.3p7-8; null when the type has no prototype. */
  readonly parameters: readonly Type[] | null;
  readonly variadic: boolean;
  /** It is no part of compatibility. */
  readonly nonnull?: Nonnull;
}

/** What GNU's `nonnull` and `returns_nonnull` say is never a null pointer. */
export interface Nonnull {
  /** Every argument, or those at these `positions`, which count from 1. */
  readonly every: boolean;
  readonly positions: readonly number[];
  readonly result: boolean;
}

/** All that either says. */
export function joinNonnull(a: Nonnull | undefined, b: Nonnull | undefined): Nonnull | undefined {
  if (!a || !b || a === b) return a ?? b;
  const positions = [...new Set([...a.positions, ...b.positions])];
  return { every: a.every || b.every, positions, result: a.result || b.result };
}

export type RealType = IntegerType | FloatingType;
export type ArithmeticType = RealType | ComplexType;
export type ScalarType = ArithmeticType | PointerType;
export type Type = VoidType | ScalarType | ArrayType | RecordType | FunctionType;

export function isArithmetic(type: Type): type is ArithmeticType {
  return type.kind === "integer" || type.kind === "floating" || type.kind === "complex";
}

export function isScalar(type: Type): type is ScalarType {
  return type.kind === "pointer" || isArithmetic(type);
}

/** 6.2.5p15. */
export function isCharacter(type: Type): boolean {
  return type.kind === "integer" && type.rank === "char";
}

export function isVoidPointer(type: Type): boolean {
  return type.kind === "pointer" && type.referenced.kind === "void";
}

/** GNU: a struct or union with a member of variable size. */
export function isVariableRecord(type: Type): boolean {
  return type.kind === "record" && type.definition.layout?.lengths !== undefined;
}

/** The size in bytes, or null unless it is a known constant (6.2.5p23). */
export function constantSize(type: Type): number | null {
  switch (type.kind) {
    case "void":
    case "function":
      return null;
    case "complex":
      return 2 * type.real.size;
    case "record":
      return isVariableRecord(type) ? null : (type.definition.layout?.size ?? null);
    case "array": {
      const element = constantSize(type.element);
      return typeof type.length === "number" && element !== null ? type.length * element : null;
    }
    default:
      return type.size;
  }
}

/** The size in bytes of a type that is known to have a constant one. */
export function sizeOf(type: Type): number {
  const size = constantSize(type);
  if (size === null) throw new Error(`a ${type.kind} type has no constant size`);
  return size;
}

/** 6.2.8. A type that is not complete asks for no alignment. */
export function alignmentOf(type: Type): number {
  if (type.alignedAs !== undefined) return type.alignedAs;
  if (type.atomicAlignment !== undefined && type.qualifiers & ATOMIC) return type.atomicAlignment;
  switch (type.kind) {
    case "void":
    case "function":
      return 1;
    case "complex":
      return type.real.alignment;
    case "record":
      return type.definition.layout?.alignment ?? 1;
    case "array":
      return alignmentOf(type.element);
    default:
      return type.alignment;
  }
}

export function pointerTo(referenced: Type, target: { readonly pointer: SizeAndAlignment }): PointerType {
  return { kind: "pointer", referenced, qualifiers: 0, size: target.pointer.size, alignment: target.pointer.alignment };
}

export interface SizeAndAlignment {
  readonly size: number;
  readonly alignment: number;
}
