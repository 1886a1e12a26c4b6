/** 6.7.2.1p11-18: where the members of a structure or union lie, by the rules of the target's ABI. */
import type { Target } from "../../memory-model/target.js";
import {
  alignmentOf,
  constantSize,
  type Member,
  type RecordLayout,
  sizeOf,
  type Type,
} from "../../memory-model/types.js";

export interface Field {
  readonly name: string | null;
  readonly type: Type;
  /** Null unless it is a bit-field. */
  readonly width: number | null;
  /** Whether GNU `packed` applies, to it or to the whole. */
  readonly packed: boolean;
  /** What `_Alignas` or GNU `aligned` asks for, or 0. */
  readonly aligned: number;
}

export interface Packing {
  /** What GNU `aligned` asks of the whole, or 0. */
  readonly aligned: number;
  /** The greatest alignment that `#pragma pack` leaves to a member, or Infinity. */
  readonly limit: number;
}

/** A position in a record. Bytes and bits are kept apart so that huge records stay exact. */
interface Position {
  readonly byte: number;
  readonly bit: number;
}

interface Placed {
  readonly start: Position;
  /** Just past the storage that it takes up. */
  readonly end: Position;
  /** The alignment that it imposes on the record. */
  readonly alignment: number;
  /** Under Microsoft's rules, the unit that it leaves open: its size, and the next free bit. */
  readonly unit?: { readonly size: number; readonly next: Position };
}

const ORIGIN: Position = { byte: 0, bit: 0 };
const NOTHING: Placed = { start: ORIGIN, end: ORIGIN, alignment: 1 };

export function roundUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

function aligned({ byte, bit }: Position, alignment: number): Position {
  return { byte: roundUp(bit > 0 ? byte + 1 : byte, alignment), bit: 0 };
}

function advanced({ byte, bit }: Position, bits: number): Position {
  return { byte: byte + Math.floor((bit + bits) / 8), bit: (bit + bits) % 8 };
}

export function layOutRecord(
  keyword: "struct" | "union",
  fields: readonly Field[],
  packing: Packing,
  target: Target,
): RecordLayout {
  let previous = NOTHING;
  let size = 0;
  let alignment = Math.max(1, packing.aligned);
  const lengths = new Set<number>();
  const members = fields.map((field): Member => {
    const { name, type, width } = field;
    const after = keyword === "union" ? NOTHING : previous;
    if (width === null) previous = placeMember(field, after.end, packing.limit);
    else if (target.bitFields !== "microsoft") previous = placeBits(field, width, after.end, packing.limit, target);
    else previous = placeInUnit(field, width, after, packing.limit, keyword);
    size = Math.max(size, aligned(previous.end, 1).byte);
    alignment = Math.max(alignment, previous.alignment);
    const bitField = width === null ? null : { start: previous.start.bit, width };
    const member = { name, type, offset: previous.start.byte, bitField, alignment: bitField ? 1 : previous.alignment };
    const floats = keyword === "struct" && lengths.size > 0;
    for (const slot of lengthsOf(type)) lengths.add(slot);
    return floats ? { ...member, floats } : member;
  });
  const layout = { members, size: roundUp(size, alignment), alignment };
  return lengths.size > 0 ? { ...layout, lengths: [...lengths] } : layout;
}

/** The slots of the lengths that the size of a type depends on. */
export function lengthsOf(type: Type): readonly number[] {
  if (type.kind !== "array") return (type.kind === "record" && type.definition.layout?.lengths) || [];
  const slot = typeof type.length === "object" ? (type.length?.slot ?? null) : null;
  return slot === null ? lengthsOf(type.element) : [slot, ...lengthsOf(type.element)];
}

/** GNU: the layout of a record of variable size, once `fixed` gives each member a type of constant size. */
export function fixLayout(
  { members, size: least, alignment }: RecordLayout,
  fixed: (type: Type) => Type,
): RecordLayout {
  let end = 0;
  let size = least;
  const placed = members.map(({ floats, ...member }): Member => {
    if (member.bitField) return member;
    const type = fixed(member.type);
    const offset = floats ? roundUp(end, member.alignment) : member.offset;
    end = offset + (constantSize(type) ?? 0);
    size = Math.max(size, end);
    return { ...member, type, offset };
  });
  return { members: placed, size: roundUp(size, alignment), alignment };
}

function memberAlignment(field: Field, limit: number): number {
  return Math.min(Math.max(field.packed ? 1 : alignmentOf(field.type), field.aligned), limit);
}

/** A flexible array member takes no room (6.7.2.1p18). */
function placeMember(field: Field, from: Position, limit: number): Placed {
  const alignment = memberAlignment(field, limit);
  const start = aligned(from, alignment);
  return { start, end: { byte: start.byte + (constantSize(field.type) ?? 0), bit: 0 }, alignment };
}

/**
 * System V: a bit-field takes the next free bits, unless it would then reach over more aligned units than its type
 * does. Only named ones align the record, but under AAPCS all do. Under the `packed` rule the type never matters.
 */
function placeBits(field: Field, width: number, from: Position, limit: number, target: Target): Placed {
  const natural = target.bitFields === "packed" ? 1 : alignmentOf(field.type);
  const aligns = field.name !== null || target.bitFields === "aapcs";
  if (width === 0) {
    const boundary = Math.max(natural, field.aligned);
    const start = aligned(from, boundary);
    return { start, end: start, alignment: aligns ? boundary : 1 };
  }
  let start = field.aligned ? aligned(from, Math.min(field.aligned, limit)) : from;
  const dense = field.packed || limit !== Infinity || target.bitFields === "packed";
  if (!dense && 8 * (start.byte % natural) + start.bit + width > 8 * sizeOf(field.type)) {
    start = aligned(start, natural);
  }
  const alignment = Math.min(Math.max(field.packed && limit === Infinity ? 1 : natural, field.aligned), limit);
  return { start, end: advanced(start, width), alignment: aligns ? alignment : 1 };
}

/** Microsoft: a bit-field takes a whole object of its type, shared only with neighbours whose types are as large. */
function placeInUnit(field: Field, width: number, after: Placed, limit: number, keyword: string): Placed {
  const size = sizeOf(field.type);
  const { unit, end } = after;
  if (width === 0 && !unit) return { start: end, end, alignment: 1 };
  if (width > 0 && unit?.size === size && width <= 8 * (end.byte - unit.next.byte) - unit.next.bit) {
    return { start: unit.next, end, alignment: 1, unit: { size, next: advanced(unit.next, width) } };
  }
  const placed = placeMember(field, end, limit);
  if (width === 0) return { ...placed, end: placed.start };
  const alignment = keyword === "union" ? 1 : placed.alignment;
  return { ...placed, alignment, unit: { size, next: advanced(placed.start, width) } };
}
