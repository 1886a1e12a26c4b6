/**
 * Tuned: reads and writes the common scalars directly in a page. Each is equivalent to `decode` or `encode` of
 * representation.ts on the same bytes, and a read that cannot tell yields `undefined` so that the caller asks there.
 */
import { NOWHERE } from "../block.js";
import { NULL, type Pointer } from "../pointer.js";
import type { BitField, Type } from "../types.js";
import type { Value } from "../values.js";
import { BY_WORD, PAGE_SIZE, type Page, UNKNOWN } from "./page.js";

export const Form = {
  other: 0,
  int8: 1,
  uint8: 2,
  int16: 3,
  uint16: 4,
  int32: 5,
  uint32: 6,
  int64: 7,
  uint64: 8,
  float32: 9,
  float64: 10,
  pointer64: 11,
  bool: 12,
} as const;
export type Form = (typeof Form)[keyof typeof Form];

export function formOf(type: Type): Form {
  if (type.kind === "pointer") return type.size === 8 ? Form.pointer64 : Form.other;
  if (type.kind === "floating")
    return type.format === "binary32" ? Form.float32 : type.format === "binary64" ? Form.float64 : Form.other;
  if (type.kind !== "integer") return Form.other;
  if (type.rank === "bool") return Form.bool;
  if (type.width !== 8 * type.size || type.size > 8 || type.size & (type.size - 1)) return Form.other;
  return (Form.int8 + 2 * (31 - Math.clz32(type.size)) + (type.signed ? 0 : 1)) as Form;
}

/** The data bytes of a whole pointer, as two little-endian words. */
const FIRST_POSITIONS = 0x04030201;
const LAST_POSITIONS = 0x08070605;

const SIZES = [0, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 1];

export function peek(page: Page, index: number, form: Form, little: boolean): Value {
  if (form === Form.pointer64) return peekPointer(page, index);
  const { view } = page;
  const known = page.known + index;
  const size = SIZES[form];
  let mask =
    size === 1 ? view.getInt8(known) : size === 2 ? view.getInt16(known, true) : size && view.getInt32(known, true);
  if (size === 8) mask &= view.getInt32(known + 4, true);
  return mask === -1 ? readNumber(view, page.data + index, form, little) : undefined;
}

/** From bytes that are all known. */
export function readNumber(view: DataView, at: number, form: Form, little: boolean): Value {
  switch (form) {
    case Form.int8:
      return view.getInt8(at);
    case Form.uint8:
      return view.getUint8(at);
    case Form.int16:
      return view.getInt16(at, little);
    case Form.uint16:
      return view.getUint16(at, little);
    case Form.int32:
      return view.getInt32(at, little);
    case Form.uint32:
      return view.getUint32(at, little);
    case Form.int64:
    case Form.uint64:
      return readWide(view, at, form === Form.int64, little);
    case Form.float32:
      return view.getFloat32(at, little);
    case Form.float64:
      return view.getFloat64(at, little);
    case Form.bool:
      return view.getUint8(at) <= 1 ? view.getUint8(at) : undefined;
    default:
      return undefined;
  }
}

function readWide(view: DataView, at: number, signed: boolean, little: boolean): Value {
  const low = view.getUint32(little ? at : at + 4, little);
  const high = view.getInt32(little ? at + 4 : at, little);
  if (high === 0) return low;
  const value = (signed ? high : high >>> 0) * 2 ** 32 + low;
  if (Number.isSafeInteger(value)) return value;
  return signed ? view.getBigInt64(at, little) : view.getBigUint64(at, little);
}

function peekPointer(page: Page, index: number): Pointer | undefined {
  const { view, pointers } = page;
  const first = view.getInt32(page.data + index, true);
  const last = view.getInt32(page.data + index + 4, true);
  const firstKnown = view.getInt32(page.known + index, true);
  const lastKnown = view.getInt32(page.known + index + 4, true);
  if ((first | last) === 0) return (firstKnown & lastKnown) === -1 ? NULL : undefined;
  if (first !== FIRST_POSITIONS || last !== LAST_POSITIONS || (firstKnown | lastKnown) !== 0 || pointers === null)
    return undefined;
  if (page.grain === BY_WORD) return index & 7 ? undefined : pointers[index >> BY_WORD];
  const pointer = pointers[index];
  for (let i = 1; i < 8; i++) if (pointers[index + i] !== pointer) return undefined;
  return pointer;
}

/** The marking that `poke` leaves, along with `stamp`. */
export function markingOf(form: Form, value: Value, stamp: number): number {
  return form === Form.pointer64 && (value as Pointer).block !== NOWHERE ? stamp + UNKNOWN : stamp;
}

/** Returns false, having written nothing, when the value needs `encode`. */
export function poke(page: Page, index: number, form: Form, little: boolean, value: Value): boolean {
  if (form === Form.pointer64) return pokePointer(page, index, value as Pointer);
  const { view } = page;
  if (!writeNumber(view, page.data + index, form, little, value)) return false;
  const size = SIZES[form];
  if (size === 8) return markEight(page, index, -1);
  if (size === 4) view.setInt32(page.known + index, -1, true);
  else if (size === 2) view.setInt16(page.known + index, -1, true);
  else view.setInt8(page.known + index, -1);
  return true;
}

/** The same for the data alone. */
export function writeNumber(view: DataView, at: number, form: Form, little: boolean, value: Value): boolean {
  const isWide = form === Form.int64 || form === Form.uint64;
  if (typeof value === "bigint" && isWide) view.setBigInt64(at, value, little);
  else if (typeof value !== "number" || form === Form.other || form === Form.pointer64) return false;
  else if (form === Form.float64) view.setFloat64(at, value, little);
  else if (form === Form.float32) view.setFloat32(at, value, little);
  else if (isWide) {
    view.setInt32(little ? at : at + 4, value | 0, little);
    view.setInt32(little ? at + 4 : at, Math.floor(value / 2 ** 32), little);
  } else if (SIZES[form] === 4) view.setInt32(at, value, little);
  else if (SIZES[form] === 2) view.setInt16(at, value, little);
  else view.setInt8(at, value);
  return true;
}

function pokePointer(page: Page, index: number, pointer: Pointer): boolean {
  if (pointer.address !== 0 || index & 7) return false;
  const isNull = pointer.block === NOWHERE;
  page.view.setInt32(page.data + index, isNull ? 0 : FIRST_POSITIONS, true);
  page.view.setInt32(page.data + index + 4, isNull ? 0 : LAST_POSITIONS, true);
  if (isNull) return markEight(page, index, -1);
  const pointers = page.pointerPlane();
  if (page.grain === BY_WORD) pointers[index >> BY_WORD] = pointer;
  else pointers.fill(pointer, index, index + 8);
  return markEight(page, index, 0);
}

function markEight(page: Page, index: number, mask: number): true {
  page.view.setInt32(page.known + index, mask, true);
  page.view.setInt32(page.known + index + 4, mask, true);
  return true;
}

/** The bytes that a bit-field touches, in one plane, as a little-endian number. */
function gather({ bytes }: Page, at: number, { start, width }: BitField): number {
  let word = 0;
  for (let bit = 0; bit < start + width; bit += 8) word |= bytes[at + (bit >> 3)] << bit;
  return word;
}

/** Equivalent to `extractBitField`, in a page with no pointers. */
export function peekBitField(page: Page, index: number, field: BitField, signed: boolean, little: boolean): Value {
  if (!little || field.start + field.width > 32 || index + 4 > PAGE_SIZE || page.pointers !== null) return undefined;
  const above = 32 - field.start - field.width;
  if ((gather(page, page.known + index, field) << above) >> (32 - field.width) !== -1) return undefined;
  const bits = gather(page, page.data + index, field) << above;
  return signed ? bits >> (32 - field.width) : bits >>> (32 - field.width);
}
