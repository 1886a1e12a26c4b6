/** Between values and cells. */
import { Pointer } from "../../../memory-model/pointer.js";
import { Bytes, CarriedByte, canonical, type Value } from "../../../memory-model/values.js";
import { small } from "./arena.js";
import { boundsOf, isWithinReach } from "./descriptors.js";
import { Cell, FIRST_CARRIED, Held, LARGEST_RECORD, RESULT_PLANES, spanOf, Tag } from "./layout.js";
import type { Residence } from "./residence.js";

/** Whether a number or a bigint is a value of this kind. */
export function isNumberOf(held: Held, value: Value): boolean {
  if (typeof value === "bigint")
    return held === Held.int64
      ? BigInt.asIntN(64, value) === value
      : held === Held.uint64 && BigInt.asUintN(64, value) === value;
  if (typeof value !== "number") return false;
  if (held === Held.int32 || held === Held.character) return (value | 0) === value;
  if (held === Held.uint32) return value >>> 0 === value;
  return held === Held.float32 || held === Held.float64 || held === Held.int64 || (held === Held.uint64 && value >= 0);
}

export class Cells {
  /** The values that have been boxed since generated code was entered. The first keeps V8 from unboxing a NaN. */
  private readonly boxes: Value[] = [undefined];
  /** Those that code has as constants, under negative numbers. */
  private readonly constants: Value[] = [undefined];

  constructor(private readonly residence: Residence) {}

  /** No cell is in use. */
  clear(): void {
    if (this.boxes.length > 1) this.boxes.length = 1;
  }

  boxConstant(value: Value): number {
    return 1 - this.constants.push(value);
  }

  read(cell: number): Value {
    const { arena, descriptors, planes } = this.residence;
    const { words, view } = arena;
    const at = cell >>> 2;
    const tag = words[at];
    const low = words[at + 2];
    switch (tag) {
      case Held.nothing:
        return undefined;
      case Held.boxed:
        return (low | 0) < 0 ? this.constants[-(low | 0)] : this.boxes[low];
      case Held.character:
        return (low | 0) < FIRST_CARRIED ? low | 0 : this.boxes[low - FIRST_CARRIED];
      case Held.int32:
        return low | 0;
      case Held.uint32:
        return low;
      case Held.int64:
      case Held.uint64: {
        const value = (tag === Held.int64 ? words[at + 3] | 0 : words[at + 3]) * 2 ** 32 + low;
        if (Number.isSafeInteger(value)) return small(value);
        return canonical(
          tag === Held.int64 ? view.getBigInt64(cell + Cell.value, true) : view.getBigUint64(cell + Cell.value, true),
        );
      }
      case Held.float32:
        return view.getFloat32(cell + Cell.value, true);
      case Held.float64:
        return view.getFloat64(cell + Cell.value, true);
      case Held.record:
        return planes.read(low, words[at + 3], words[at + 1], true);
      default:
        return descriptors.pointerOf(tag, words[at + 1], low, words[at + 3]);
    }
  }

  /** Says whether the value is of that kind. Any other is boxed. A struct goes to `RESULT_PLANES`. */
  write(cell: number, held: Held, value: Value): boolean {
    const { arena } = this.residence;
    const at = cell >>> 2;
    if (value === undefined) {
      arena.words[at] = Held.nothing;
      return held === Held.nothing;
    }
    if (held === Held.pointer && value instanceof Pointer && isWithinReach(value)) {
      const reference = this.residence.descriptors.referenceOf(value);
      const { words } = arena;
      words[at] = reference;
      words[at + 1] = value.offset;
      if (value.address !== 0) [words[at + 2], words[at + 3]] = boundsOf(value);
      else {
        words[at + 2] = value.low;
        words[at + 3] = value.high;
      }
      return true;
    }
    const fits = isNumberOf(held, value)
      ? this.writeNumber(cell, held, value as number | bigint)
      : this.writeOther(cell, held, value);
    arena.words[at] = fits ? held : Held.boxed;
    if (!fits) arena.words[at + 2] = this.boxes.push(value) - 1;
    return fits || held === Held.boxed;
  }

  private writeNumber(cell: number, held: Held, value: number | bigint): true {
    const { arena } = this.residence;
    if (typeof value === "bigint") arena.view.setBigInt64(cell + Cell.value, value, true);
    else if (held === Held.float32) arena.view.setFloat32(cell + Cell.value, value, true);
    else if (held === Held.float64) arena.view.setFloat64(cell + Cell.value, value, true);
    else arena.setWide(cell + Cell.value, value);
    return true;
  }

  private writeOther(cell: number, held: Held, value: Value): boolean {
    const { arena, planes } = this.residence;
    if (held === Held.character && value instanceof CarriedByte) {
      arena.setWord(cell + Cell.value, FIRST_CARRIED + this.boxes.push(value) - 1);
      return true;
    }
    if (held !== Held.record || !(value instanceof Bytes) || value.length > LARGEST_RECORD) return false;
    const [size, span] = [value.length, spanOf(value.length)];
    planes.fillPlane(RESULT_PLANES + span, span, Tag.unset);
    planes.write(RESULT_PLANES, span, value);
    planes.restamp(RESULT_PLANES, span, size, value.stamps);
    arena.setWord(cell + Cell.value, RESULT_PLANES);
    arena.setWord(cell + Cell.span, span);
    arena.setWord(cell + Cell.size, size);
    return !(planes.unionOf(RESULT_PLANES + span, size) & Tag.fragment);
  }
}
