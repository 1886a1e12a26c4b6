/** How generated code holds a value: as one number, or for a pointer four, and for a struct its address, its span and its size. */
import { constantSize, isCharacter, isVariableRecord, type Type } from "../../../memory-model/types.js";
import { Cell, Global, Held, LARGEST_RECORD } from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { partsAt, storeParts } from "./pieces.js";

export function heldAs(type: Type): Held {
  switch (type.kind) {
    case "void":
      return Held.nothing;
    case "pointer":
      return Held.pointer;
    case "integer":
      if (isCharacter(type)) return Held.character;
      if (type.width <= 32) return type.signed ? Held.int32 : Held.uint32;
      return type.width > 64 ? Held.boxed : type.signed ? Held.int64 : Held.uint64;
    case "floating":
      return type.format === "binary32" ? Held.float32 : type.format === "binary64" ? Held.float64 : Held.boxed;
    case "record": {
      const size = isVariableRecord(type) ? 0 : (constantSize(type) ?? 0);
      return size > 0 && size <= LARGEST_RECORD ? Held.record : Held.boxed;
    }
    default:
      return Held.boxed;
  }
}

export function typesOf(held: Held): w.ValueType[] {
  if (held === Held.nothing) return [];
  if (held === Held.pointer) return [w.I32, w.I32, w.I32, w.I32];
  if (held === Held.record) return [w.I32, w.I32, w.I32];
  if (held === Held.int64 || held === Held.uint64) return [w.I64];
  return [held === Held.float32 ? w.F32 : held === Held.float64 ? w.F64 : w.I32];
}

const OF_TYPE = { [w.I32]: w.i32, [w.I64]: w.i64, [w.F32]: w.f32, [w.F64]: w.f64 };
const RECORD_PLACES = [Cell.value, Cell.span, Cell.size];

export function partsOfCell(base: w.Code, cell: number, held: Held): readonly w.Code[] {
  if (held === Held.pointer) return partsAt(base, cell);
  return typesOf(held).map((type, index) => OF_TYPE[type].load(base, cell + RECORD_PLACES[index]));
}

export const partsOfResult = (held: Held): readonly w.Code[] => partsOfCell(0, Global.result, held);

/** For a cell that is known to have the right tag. */
export function storeValue(base: w.Code, cell: number, held: Held, parts: readonly w.Code[]): w.Code {
  if (held === Held.pointer) return storeParts(base, cell, parts);
  return typesOf(held).map((type, index) => OF_TYPE[type].store(base, cell + RECORD_PLACES[index], parts[index]));
}

export function storeCell(base: w.Code, cell: number, held: Held, parts: readonly w.Code[]): w.Code {
  return [held === Held.pointer ? null : w.store(base, cell + Cell.tag, held), storeValue(base, cell, held, parts)];
}

/** Whether a cell holds anything else. */
export function lacks(base: w.Code, cell: number, held: Held): w.Code {
  const tag = w.load(base, cell + Cell.tag);
  return held === Held.pointer ? w.ltU(tag, Held.pointer) : w.ne(tag, held);
}
