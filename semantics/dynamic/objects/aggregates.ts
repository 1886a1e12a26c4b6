/** Structs and unions as values, and copies of representations (6.2.6.1p6, 6.5p6). */

import type { Block } from "../../../memory-model/block.js";
import { UNSTAMPED } from "../../../memory-model/effective-types.js";
import { wayTo } from "../../../memory-model/paths.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { maskOfBitField } from "../../../memory-model/representation.js";
import { type Shape, shapeOf } from "../../../memory-model/shape.js";
import type { Target } from "../../../memory-model/target.js";
import { constantSize, type RecordDefinition, type Type } from "../../../memory-model/types.js";
import { Bytes } from "../../../memory-model/values.js";
import type { Machine } from "../machine/machine.js";
import type { Access } from "./access.js";
import { checkMembers, layoutOf } from "./member-types.js";

export function loadAggregate(machine: Machine, access: Access, block: Block, offset: number): Bytes {
  const bytes = machine.memory.load(block, offset, access.size);
  machine.spend(access.size >> 4);
  const unset = checkMembers(machine, access, block, offset, bytes, false);
  if (unset.length === 0) return bytes;
  const lost = unset.flatMap((pair) => [2 * pair, 2 * pair + 1]).map((at) => ({ at, kept: 0 }));
  const { data, known, pointers } = withoutPadding(bytes, lost);
  const stamps = (bytes.stamps as Uint16Array).slice();
  for (const pair of unset) stamps[pair] = UNSTAMPED;
  return new Bytes(data, known, pointers, stamps);
}

/** Its members are stamped as if each were stored, and a union in it keeps its active member. */
export function storeAggregate(machine: Machine, access: Access, block: Block, offset: number, value: Bytes): void {
  const { executable } = machine;
  let stamps = block.origin.stamped && access.path ? layoutOf(machine, access) : null;
  const held = value.stamps;
  if (stamps && held && shapeOf(access.type).hasUnion)
    stamps = stamps.map((stamp, i) => stamp || executable.stamps.carried(held[i]));
  access.padding ??= paddingOf(access.type, executable.target);
  const bytes = access.padding.length > 0 ? withoutPadding(value, access.padding) : value;
  const { data, known, pointers } = bytes;
  machine.memory.store(block, offset, stamps === bytes.stamps ? bytes : new Bytes(data, known, pointers, stamps));
}

/** 6.2.6.1p6: the padding of a struct or union that is stored takes unspecified values. */
function withoutPadding(value: Bytes, padding: readonly Padding[]): Bytes {
  if (padding.every(({ at, kept }) => (value.known[at] & ~kept) === 0 && !value.pointers?.[at])) return value;
  const [data, known, pointers] = [value.data.slice(), value.known.slice(), value.pointers?.slice() ?? null];
  for (const { at, kept } of padding) {
    known[at] &= kept;
    data[at] &= known[at];
    if (pointers) pointers[at] = undefined;
  }
  return new Bytes(data, known, pointers);
}

/** A byte that is wholly or partly padding, and its other bits. */
export interface Padding {
  readonly at: number;
  readonly kept: number;
}

export function paddingOf(type: Type, target: Target): Padding[] {
  const padding: Padding[] = [];
  (type.kind === "record" ? valueBits(type.definition, target) : null)?.forEach((kept, at) => {
    if (kept !== 0xff) padding.push({ at, kept });
  });
  return padding;
}

const masks = new WeakMap<RecordDefinition, Uint8Array | null>();

/** The bits of a struct or union that belong to some member; null when all do. */
function valueBits(definition: RecordDefinition, target: Target): Uint8Array | null {
  let mask = masks.get(definition);
  if (mask !== undefined) return mask;
  const bits = new Uint8Array(definition.layout?.size ?? 0);
  const merge = (offset: number, inner: Uint8Array): void => {
    for (let i = 0; i < inner.length; i++) bits[offset + i] |= inner[i];
  };
  const cover = (type: Type, offset: number): void => {
    let element = type;
    while (element.kind === "array") element = element.element;
    const size = constantSize(type) ?? 0;
    const inner = element.kind === "record" ? valueBits(element.definition, target) : null;
    if (!inner) bits.fill(0xff, offset, offset + size);
    else for (let at = 0; at < size; at += inner.length) merge(offset + at, inner);
  };
  for (const { name, type, offset, bitField } of definition.layout?.members ?? []) {
    if (!bitField) cover(type, offset);
    else if (name !== null) merge(offset, maskOfBitField(bitField, target));
  }
  mask = bits.every((byte) => byte === 0xff) ? null : bits;
  masks.set(definition, mask);
  return mask;
}

const declaredLayouts = new WeakMap<object, Map<Shape, Uint16Array>>();

/** Whether a declared type says what a copy of its bytes is. Characters may hold anything. */
export function lendsItsLayout({ stride, kind }: Shape): boolean {
  return stride > 1 || kind === "struct";
}

/** 6.5p6: the stamps that `memcpy` leaves in allocated storage, which takes the effective type of the source. */
export function copiedStamps(machine: Machine, from: Pointer, size: number): Uint16Array | null {
  if (from.offset % 2 === 1) return null;
  const { shape, location } = from.block.origin;
  const { stamps } = machine.executable;
  let source: Uint16Array | null;
  if (shape && lendsItsLayout(shape)) {
    const layouts = declaredLayouts.get(stamps) ?? new Map<Shape, Uint16Array>();
    declaredLayouts.set(stamps, layouts);
    if ((layouts.get(shape)?.length ?? -1) * 2 < from.block.size)
      layouts.set(shape, stamps.layout(wayTo(shape), from.block.size, location));
    source = (layouts.get(shape) as Uint16Array).subarray(from.offset >> 1, (from.offset + size + 1) >> 1);
  } else source = machine.memory.loadStamps(from.block, from.offset, size);
  return source && stamps.copied(source, size, from.offset === 0);
}
