/**
 * Types as 6.5p7 sees them: which lvalues may access which part of an object.
 *
 * Signedness and qualifiers make no difference, also behind a pointer, since sorting a `char *[]` through
 * `const char **` is everyday C that no compiler breaks. `void *` and `char *` count as one (6.2.5p28),
 * and `void *` stands for every object pointer, as it does in GCC and Clang; generic containers rely on that.
 */
import { compatibleRecords } from "./compatibility.js";
import {
  CONST,
  constantSize,
  isCharacter,
  isVoidPointer,
  type RecordDefinition,
  type Type,
  VOLATILE,
} from "./types.js";

export interface Shape {
  readonly type: Type;
  readonly kind: "scalar" | "array" | "struct" | "union";
  /** Equal for types that may access one another, if the structs that they are made from are compatible. */
  readonly key: number;
  /** The struct or union that it is, or is derived from by arrays and pointers; and a number for that, or 0. */
  readonly definition: RecordDefinition | null;
  readonly definitionNumber: number;
  /** Infinite for an array or a record whose size only the block knows. */
  readonly size: number;
  /** The size of the innermost element: what is true at one offset of an array is true this much further on. */
  readonly stride: number;
  readonly element: Shape | null;
  readonly members: readonly Part[];
  readonly hasUnion: boolean;
  readonly hasCharacters: boolean;
  /** Whether it ends in an array that may run on past it: one that is flexible, or has the length 0. */
  readonly isOpenEnded: boolean;
  /** The `const` and `volatile` bits of the type and of all its parts. */
  readonly anyQualifiers: number;
}

export interface Part {
  /** Null for an anonymous member. */
  readonly name: string | null;
  readonly offset: number;
  readonly size: number;
  readonly isBitField: boolean;
  readonly shape: Shape;
}

const keys = new Map<string, number>();
const shapes = new WeakMap<Type, Shape>();
const definitionNumbers = new WeakMap<RecordDefinition, number>();
let definitionCount = 0;
const parts = new WeakMap<RecordDefinition, readonly Part[]>();

function keyOf(name: string): number {
  if (!keys.has(name)) keys.set(name, keys.size + 1);
  return keys.get(name) as number;
}

function definitionOf(type: Type): RecordDefinition | null {
  if (type.kind === "pointer") return definitionOf(type.referenced);
  if (type.kind === "array") return definitionOf(type.element);
  return type.kind === "record" ? type.definition : null;
}

function numberOf(definition: RecordDefinition): number {
  if (!definitionNumbers.has(definition)) definitionNumbers.set(definition, ++definitionCount);
  return definitionNumbers.get(definition) as number;
}

function aliasName(type: Type): string {
  switch (type.kind) {
    case "void":
      return "char";
    case "function":
      return "function";
    case "integer":
      return type.rank === "_BitInt" ? `_BitInt(${type.width})` : type.rank;
    case "floating":
      return type.rank;
    case "complex":
      return `complex ${aliasName(type.real)}`;
    case "pointer":
      return `*${aliasName(type.referenced)}`;
    case "array":
      return `[]${aliasName(type.element)}`;
    case "record": {
      // By name rather than identity, so that the same declaration in two translation units agrees (6.2.7p1).
      const { keyword, tag, layout } = type.definition.instanceOf ?? type.definition;
      return `${keyword} ${tag ?? `{${layout?.members.map(({ name, offset }) => `${name}@${offset}`)}}`}`;
    }
  }
}

function isObjectPointer({ type }: Shape): boolean {
  return type.kind === "pointer" && type.referenced.kind !== "function";
}

/** Whether an lvalue of either type may access an object of the other. It is not transitive. */
export function mayAlias(one: Shape, other: Shape): boolean {
  const [ours, theirs] = [one.definition, other.definition];
  if (one.key === other.key) return !ours || !theirs || compatibleRecords(ours, theirs);
  return isVoidPointer(one.type) ? isObjectPointer(other) : isVoidPointer(other.type) && isObjectPointer(one);
}

export function shapeOf(type: Type): Shape {
  let shape = shapes.get(type);
  if (!shape) {
    shape = measure(type);
    shapes.set(type, shape);
  }
  return shape;
}

function measure(type: Type): Shape {
  const open = type.kind === "array" && !type.length;
  const size = (open ? null : constantSize(type)) ?? Number.POSITIVE_INFINITY;
  // 6.2.5p13: a complex number is laid out as an array of two.
  const element = type.kind === "array" ? shapeOf(type.element) : type.kind === "complex" ? shapeOf(type.real) : null;
  const members = type.kind === "record" ? partsOf(type.definition) : [];
  const kind = type.kind === "record" ? type.definition.keyword : element ? "array" : "scalar";
  const inner = element ? [element] : members.map((member) => member.shape);
  const flexible = members.some((member) => member.size === Number.POSITIVE_INFINITY);
  const definition = definitionOf(type);
  return {
    type,
    kind,
    key: keyOf(aliasName(type)),
    definition,
    definitionNumber: definition ? numberOf(definition) : 0,
    size,
    stride: flexible ? 2 ** 30 : type.kind === "array" && element ? element.stride : Math.min(size, 2 ** 30) || 1,
    element,
    members,
    hasUnion: kind === "union" || inner.some((shape) => shape.hasUnion),
    hasCharacters:
      isCharacter(type) ||
      element?.hasCharacters ||
      members.some((part) => !part.isBitField && part.shape.hasCharacters),
    isOpenEnded: open || (kind === "union" ? members : members.slice(-1)).some((part) => part.shape.isOpenEnded),
    anyQualifiers: inner.reduce((bits, shape) => bits | shape.anyQualifiers, type.qualifiers & (CONST | VOLATILE)),
  };
}

function partsOf(definition: RecordDefinition): readonly Part[] {
  let known = parts.get(definition);
  if (!known) {
    known = (definition.layout?.members ?? []).map(({ name, offset, type, bitField }) => {
      const shape = shapeOf(type);
      const size = bitField ? Math.ceil((bitField.start + bitField.width) / 8) : shape.size;
      return { name, offset, size, isBitField: bitField !== null, shape };
    });
    parts.set(definition, known);
  }
  return known;
}

/** The offset within its element of the byte at `offset` in an array. Rows of variable length are run together. */
export function withinElement(element: Shape, offset: number): number {
  return element.size > 0 ? offset % element.size : offset;
}

/** Whether an object of `outer` has a subobject of `inner` at `offset`, in any member of a union on the way. */
export function contains(outer: Shape, offset: number, inner: Shape): boolean {
  if (offset < 0) return false;
  if (offset === 0 && mayAlias(outer, inner)) return true;
  if (outer.element) return offset < outer.size && contains(outer.element, withinElement(outer.element, offset), inner);
  for (const member of outer.members)
    if (covers(member, offset) && contains(member.shape, offset - member.offset, inner)) return true;
  return false;
}

function covers(member: Part, offset: number): boolean {
  const within = offset - member.offset;
  return within >= 0 && (within < member.size || member.shape.isOpenEnded) && !member.isBitField;
}

/** Whether an object of `outer` is, or has anywhere in it, one of `inner`. */
export function holds(outer: Shape, inner: Shape): boolean {
  if (mayAlias(outer, inner)) return true;
  if (outer.element) return holds(outer.element, inner);
  return outer.members.some((member) => !member.isBitField && holds(member.shape, inner));
}

/** How far into a struct or union of `inner` the byte at `offset` of `outer` lies; -1 when it lies in none. */
export function offsetWithin(outer: Shape, offset: number, inner: Shape): number {
  if (mayAlias(outer, inner)) return offset;
  if (outer.element) return offsetWithin(outer.element, withinElement(outer.element, offset), inner);
  for (const member of outer.members) {
    const within = covers(member, offset) ? offsetWithin(member.shape, offset - member.offset, inner) : -1;
    if (within >= 0) return within;
  }
  return -1;
}

/** Whether the byte at `offset` lies in a union. */
export function isInUnion(shape: Shape, offset: number): boolean {
  if (!shape.hasUnion || shape.kind === "union") return shape.hasUnion;
  if (shape.element) return isInUnion(shape.element, withinElement(shape.element, offset));
  return shape.members.some((member) => covers(member, offset) && isInUnion(member.shape, offset - member.offset));
}

/** The `const` and `volatile` bits that the byte at `offset` was defined with. A union has those that all members give it. */
export function qualifiersAt(shape: Shape, offset: number): number {
  if (shape.anyQualifiers === 0) return 0;
  const own = shape.type.qualifiers & (CONST | VOLATILE);
  if (shape.element) return own | qualifiersAt(shape.element, withinElement(shape.element, offset));
  const holders = shape.members.filter((member) => offset >= member.offset && offset < member.offset + member.size);
  const inner = holders.map((member) => qualifiersAt(member.shape, offset - member.offset));
  return own | (inner.length > 0 ? inner.reduce((all, bits) => all & bits) : 0);
}

/** The first of some bytes that was defined with `qualifier`, or -1. */
export function firstQualified(shape: Shape | null, offset: number, size: number, qualifier: number): number {
  if (!shape || !(shape.anyQualifiers & qualifier)) return -1;
  const end = offset + Math.min(size, shape.stride);
  for (let at = offset; at < end; at++) if (qualifiersAt(shape, at) & qualifier) return at;
  return -1;
}

export interface Subobject {
  /** Such as `.rows[2]`. */
  readonly designator: string;
  readonly shape: Shape;
  /** Whether the bytes lie in it, but in none of its members. */
  readonly isPadding: boolean;
}

/** The subobject that best matches some bytes. Of bit-fields that share them, that is their struct. */
export function subobjectAt(shape: Shape, offset: number, size: number): Subobject {
  const whole = { designator: "", shape, isPadding: false };
  if (offset === 0 && size >= shape.size) return whole;
  if (shape.element) {
    const step = shape.element.size;
    if (shape.type.kind !== "array" || size > step || !Number.isFinite(step) || step === 0) return whole;
    const inner = subobjectAt(shape.element, offset % step, size);
    return { ...inner, designator: `[${Math.floor(offset / step)}]${inner.designator}` };
  }
  const holders = shape.members.filter((m) => offset >= m.offset && offset + size <= m.offset + m.size);
  if (holders.filter((member) => member.isBitField).length > 1) return whole;
  if (
    shape.kind !== "scalar" &&
    size > 0 &&
    !shape.members.some((m) => offset < m.offset + m.size && m.offset < offset + size)
  )
    return { ...whole, isPadding: true };
  const found = holders.map((member) => {
    const inner = subobjectAt(member.shape, offset - member.offset, size);
    return { ...inner, designator: (member.name === null ? "" : `.${member.name}`) + inner.designator };
  });
  return found.find((candidate) => candidate.shape.size === size) ?? found[0] ?? whole;
}
