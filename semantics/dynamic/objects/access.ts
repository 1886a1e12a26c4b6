/** 6.3.2.1p2 and 6.5.16.1: reading and writing an object in memory through an lvalue. */
import type { Block } from "../../../memory-model/block.js";
import { type Path, UNSTAMPED } from "../../../memory-model/effective-types.js";
import type { Contents } from "../../../memory-model/memory.js";
import { PAGE_BITS, PAGE_MASK, PAGE_SIZE } from "../../../memory-model/paged/page.js";
import { Form, formOf, markingOf, peek, peekBitField, poke } from "../../../memory-model/paged/page-scalars.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import * as representation from "../../../memory-model/representation.js";
import type { Shape } from "../../../memory-model/shape.js";
import {
  type BitField,
  type IntegerType,
  isScalar,
  type ScalarType,
  sizeOf,
  type Type,
} from "../../../memory-model/types.js";
import { type Arithmetic, type Bytes, CarriedByte, type Integer, type Value } from "../../../memory-model/values.js";
import { describeBytes } from "../../catalogue/descriptions.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Term } from "../../core/traverse.js";
import { typeName } from "../../static/type-names.js";
import type { Machine } from "../machine/machine.js";
import { exposeBytes, pointerAt } from "./addresses.js";
import { loadAggregate, type Padding, storeAggregate } from "./aggregates.js";
import { checkLvalue, checkStamps, checkWritable } from "./aliasing.js";
import { reach } from "./bounds.js";
import { indeterminate } from "./indeterminate.js";

/** All that is known about an access before it is made. It lies at `offset` from a pointer, and either reads or writes. */
export class Access {
  readonly size: number;
  readonly form: Form;
  readonly isAggregate: boolean;
  /** The lvalue, and the term that yields its pointer, for messages. */
  place: Term | null = null;
  source: Term | null = null;

  /** Whether it follows a pointer, so that only the execution can tell what object is there. */
  indirect = false;
  /** What the pointer's offset must be a multiple of. */
  alignment = 1;
  /** What the lvalue says is at the pointer (6.5p7); null when it may access anything. */
  claim: Shape | null = null;
  /** Null for the accesses that neither heed nor leave a stamp: aggregates, bit-fields and characters. */
  path: Path | null = null;
  stamp = UNSTAMPED;
  throughUnion = false;
  /** Whether it gives an object its first value, which `const` does not forbid. */
  initializes = false;
  /** Whether a byte that has no number is yielded as a `CarriedByte`. */
  carries = false;
  /** For the store of `op=`: the read that comes before it. */
  reading: Access | null = null;

  /** Memos of aliasing.ts: the declared type, and the offsets in it, that passed last; and the stamp that did. */
  passedShape: Shape | null = null;
  passedFrom = 0;
  passedTo = 0;
  passedStamp = UNSTAMPED;
  /** Memos of aggregates.ts. */
  layout: Uint16Array | null = null;
  padding: readonly Padding[] | null = null;

  constructor(
    readonly type: Type,
    readonly offset: number,
    readonly bitField: BitField | null,
    readonly little: boolean,
  ) {
    this.size = bitField ? representation.bitFieldBytes(bitField) : sizeOf(type);
    this.form = bitField ? Form.other : formOf(type);
    this.isAggregate = !isScalar(type);
  }
}

/** Reporting an access may bring buffered stores to memory, so the contents are looked up again. */
function observed(machine: Machine, pointer: Pointer, offset: number, size: number, writes: boolean): Contents {
  machine.observe(pointer, offset, size, writes);
  return machine.memory.contents(pointer.block) as Contents;
}

export function load(machine: Machine, access: Access, pointer: Pointer): Value {
  const { block } = pointer;
  const offset = pointer.offset + access.offset;
  let contents = reach(machine, pointer, offset, access.size, "read", access.source);
  if (access.indirect) checkLvalue(machine, access, pointer, false);
  if (machine.watching) contents = observed(machine, pointer, offset, access.size, false);
  if (access.isAggregate) return loadAggregate(machine, access, block, offset);
  const page = contents.pages[offset >>> PAGE_BITS];
  const index = offset & PAGE_MASK;
  if (block.origin.stamped && access.path !== null) checkStamps(machine, access, block, offset, page, false);
  let value: Value;
  if (access.bitField)
    value = peekBitField(page, index, access.bitField, (access.type as IntegerType).signed, access.little);
  else if (index + access.size <= PAGE_SIZE) value = peek(page, index, access.form, access.little);
  return value !== undefined ? value : interpret(machine, access, block, offset);
}

export function store(machine: Machine, access: Access, pointer: Pointer, value: Value): void {
  const { block } = pointer;
  const { memory } = machine;
  const offset = pointer.offset + access.offset;
  let contents = reach(machine, pointer, offset, access.size, "write", access.source);
  if (block.origin.readOnly && !access.initializes) checkWritable(machine, block, offset, access.size);
  if (access.indirect) checkLvalue(machine, access, pointer, true);
  if (machine.watching) contents = observed(machine, pointer, offset, access.size, true);
  if (access.isAggregate) {
    storeAggregate(machine, access, block, offset, value as Bytes);
    return;
  }
  const index = offset & PAGE_MASK;
  const { stamped } = block.origin;
  const stamp = stamped && !(index & 1) ? access.stamp : UNSTAMPED;
  const marking = markingOf(access.form, value, stamp);
  let page = contents.pages[offset >>> PAGE_BITS];
  if (page.owner !== memory.owner || !page.admits(marking)) page = memory.writablePage(block, offset, marking);
  if (stamped && machine.executable.settings.strictUnions && access.path !== null)
    checkStamps(machine, access, block, offset, page, true);
  const inPage = index + access.size <= PAGE_SIZE;
  if (!inPage || !poke(page, index, access.form, access.little, value))
    memory.write(block, offset, represent(machine, access, block, offset, value));
  if (stamped && inPage) page.stamp(index, access.size, stamp);
}

/** 6.2.6.1: the value that the bytes of a scalar represent. */
function interpret(machine: Machine, access: Access, block: Block, offset: number): Value {
  const { target } = machine;
  const type = access.type as ScalarType;
  const stored = machine.memory.read(block, offset, access.size);
  if (access.carries && stored.known[0] !== 0xff) return new CarriedByte(stored, describeBytes(block, offset, 1));
  const whole = type.kind === "pointer" && representation.wholePointer(stored);
  if (whole) return whole;
  const bytes = exposeBytes(machine, stored);
  let value: representation.Decoded | Pointer | null;
  if (access.bitField) value = representation.extractBitField(type as IntegerType, access.bitField, bytes, target);
  else if (type.kind !== "pointer") value = representation.decode(type, bytes, target);
  else {
    const address = representation.bitsOf(bytes, 0, type.size, target);
    value = address === null ? null : pointerAt(machine, address);
  }
  if (value === null || value === "indeterminate")
    throw indeterminate(machine, access.place, block, offset, access.size);
  if (value !== "trap") return value;
  const object = describeBytes(block, offset, access.size);
  throw undefinedBehaviour("trap-representation", { object, type: typeName(type), bytes: [...bytes.data] });
}

function represent(machine: Machine, access: Access, block: Block, offset: number, value: Value): Bytes {
  if (value instanceof CarriedByte) return value.byte;
  if (!access.bitField)
    return representation.encode(access.type as ScalarType, value as Arithmetic | Pointer, machine.target);
  const around = machine.memory.read(block, offset, access.size);
  return representation.insertBitField(access.bitField, around, value as Integer, machine.target);
}
