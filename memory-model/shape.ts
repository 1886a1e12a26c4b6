/**
 * Types as 6.5p7 sees them: which lvalues may access which part of an object.
 *
 * Signedness and qualifiers make no difference, also behind a pointer, since sorting a `char *[]` through
 * `const char **` is everyday C that no compiler breaks. `void *` and `char *` count as one (6.2.5p28),
 * and `void *` stands for every object pointer, as it does in GCC and Clang; generic containers rely on that.
 */
import { CONST, constantSize, type RecordDefinition, type Type, VOLATILE } from "./types.js";

export interface Shape {
  readonly type: Type;
  readonly kind: "scalar" | "array" | "struct" | "union";
  /** Equal for types that may access one another. */
  readonly key: number;
  /** Infinite for an array whose length only the block knows. */
  readonly size: number;
  /** The size of the innermost element: what is true at one offset of an array is true this much further on. */
  readonly stride: number;
  readonly element: Shape | null;
  readonly members: readonly Part[];
  readonly hasUnion: boolean;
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
const parts = new WeakMap<RecordDefinition, readonly Part[]>();

function keyOf(name: string): number {
  if (!keys.has(name)) keys.set(name, keys.size + 1);
  return keys.get(name) as number;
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
      const { keyword, tag, layout } = type.definition;
      return `${keyword} ${tag ?? `{${layout?.members.map(({ name, offset }) => `${name}@${offset}`)}}`}`;
    }
  }
}

function isVoidPointer({ type }: Shape): boolean {
  return type.kind === "pointer" && type.referenced.kind === "void";
}

function isObjectPointer({ type }: Shape): boolean {
  return type.kind === "pointer" && type.referenced.kind !== "function";
}

/** Whether an lvalue of either type may access an object of the other. It is not transitive. */
export function mayAlias(one: Shape, other: Shape): boolean {
  if (one.key === other.key) return true;
  return isVoidPointer(one) ? isObjectPointer(other) : isVoidPointer(other) && isObjectPointer(one);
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
  return {
    type,
    kind,
    key: keyOf(aliasName(type)),
    size,
    stride: flexible ? 2 ** 30 : type.kind === "array" && element ? element.stride : Math.min(size, 2 ** 30) || 1,
    element,
    members,
    hasUnion: kind === "union" || inner.some((shape) => shape.hasUnion),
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
  for (const member of outer.members) {
    const within = offset - member.offset;
    if (within >= 0 && within < member.size && !member.isBitField && contains(member.shape, within, inner)) return true;
  }
  return false;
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
