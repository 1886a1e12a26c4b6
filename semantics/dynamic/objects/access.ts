/** 6.3.2.1p2 and 6.5.16.1: reading and writing an object in memory through an lvalue. */

import type { Block } from "../../../memory-model/block.js";
import { type Path, type Stamps, stampedSize, UNSTAMPED } from "../../../memory-model/effective-types.js";
import type { Location } from "../../../memory-model/location.js";
import type { Way } from "../../../memory-model/paths.js";
import { toElement, wayTo } from "../../../memory-model/paths.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import * as representation from "../../../memory-model/representation.js";
import type { Shape } from "../../../memory-model/shape.js";
import { shapeOf } from "../../../memory-model/shape.js";
import type { ArithmeticType } from "../../../memory-model/types.js";
import {
  alignmentOf,
  type BitField,
  type IntegerType,
  isCharacter,
  isScalar,
  type ScalarType,
  sizeOf,
  type Type,
  VOLATILE,
} from "../../../memory-model/types.js";
import {
  type Arithmetic,
  type Bytes,
  CarriedByte,
  type Integer,
  Unset,
  type Value,
} from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { UnsetSource } from "../../catalogue/unset.js";
import { notePlainAccess } from "../../concurrency/plain-accesses.js";
import type { Term } from "../../core/traverse.js";
import type { Executable } from "../code/executable.js";
import type { Machine } from "../machine/machine.js";
import { exposeBytes, pointerAt } from "./addresses.js";
import { loadAggregate, type Padding, storeAggregate } from "./aggregates.js";
import { checkLvalue, checkStamps, checkWritable } from "./aliasing.js";
import { reach } from "./bounds.js";
import { readFreed } from "./freed.js";
import { mayCopyAgain, readUnset, rememberCopy, requireValue, sourceAt, unsetBytes } from "./indeterminate.js";
import { checkMembers } from "./member-types.js";
import { padded, sizeWithinBlock } from "./partial-loads.js";
import { checkRestrictions, hasRestrictions } from "./restrict.js";

/** All that is known about an access before it is made. It lies at `offset` from a pointer, and either reads or writes. */
export class Access {
  readonly size: number;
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
  /** For `p->a[i]`, whose pointer is to the element: the struct or union that is said to be around it. */
  enclosing: Shape | null = null;
  /** Null for the accesses that neither heed nor leave a stamp, such as most of those of characters. */
  path: Path | null = null;
  stamp = UNSTAMPED;
  isVolatile: boolean;
  /** Whether it stores a `void *`, which another pointer type may read with no conversion to free it of its bounds. */
  widens = false;
  /** Whether it gives an object its first value, which `const` does not forbid. */
  initializes = false;
  /** Whether a byte that has no number is yielded as a `CarriedByte`. */
  carries = false;
  /** For the store of `op=`: the read that comes before it. */
  reading: Access | null = null;
  /** Whether the memory model makes it, and so checks it for races itself. */
  isModelled = false;
  /** For an aggregate, once aggregates.ts has worked them out from the type. */
  layout: Uint16Array | null = null;
  pathInUnions: Path | null = null;
  padding: readonly Padding[] | null = null;

  constructor(
    readonly type: Type,
    readonly offset: number,
    readonly bitField: BitField | null,
  ) {
    this.size = bitField ? representation.bitFieldBytes(bitField) : sizeOf(type);
    this.isAggregate = !isScalar(type);
    this.isVolatile = (shapeOf(type).anyQualifiers & VOLATILE) !== 0;
  }

  /** Makes it heed the stamps that it finds and, as a store, leave that of `way`. Every kind of access comes here. */
  follow(stamps: Stamps, way: Way, writes: boolean, location: Location | null): void {
    // An array of characters may hold anything, but a member that is one character is a part of its struct.
    const readsMember = !writes && this.place?.kind === "member" && !way.throughUnion;
    if (isCharacter(this.type) && !this.bitField && !readsMember) return;
    this.path = stamps.path(this.type.kind === "complex" ? toElement(way) : way);
    if (writes && !this.isAggregate && stampedSize(this.path) > 1) this.stamp = stamps.number(this.path, location);
  }
}

/** The access that a library function makes to an object of `type` through its argument. */
export function accessThroughPointer({ stamps }: Executable, type: Type, writes: boolean, isTyped = true): Access {
  const access = new Access(type, 0, null);
  access.indirect = true;
  access.alignment = alignmentOf(type);
  if (!isTyped || isCharacter(type)) return access;
  access.claim = shapeOf(type);
  access.follow(stamps, wayTo(access.claim), writes, null);
  return access;
}

/** 6.3.2.1p2: the value that is stored in the object. */
export function load(machine: Machine, access: Access, pointer: Pointer): Value {
  const { block } = pointer;
  const offset = pointer.offset + access.offset;
  const isLenient = machine.executable.settings.policy.keepsGoing && !machine.memory.isAlive(block);
  const freed = isLenient && readFreed(machine, pointer, offset, access.size, access.source);
  if (freed)
    return access.isAggregate
      ? freed
      : (wholePointerOf(access, freed) ?? unsettledValue(machine, access, block, offset, freed));
  const size = offset + access.size > block.size ? sizeWithinBlock(machine, access, pointer, offset) : access.size;
  reach(machine, pointer, offset, size, "read", access.source);
  if (access.indirect) checkLvalue(machine, access, pointer, false);
  noteAccess(machine, pointer, offset, size, false, access.isModelled);
  if (access.isAggregate) return loadAggregate(machine, access, block, offset);
  checkStamps(machine, access, block, offset, false);
  if (size < access.size)
    return unsettledValue(
      machine,
      access,
      block,
      offset,
      padded(machine.memory.load(block, offset, size), access.size),
    );
  const value = machine.memory.loadScalar(block, offset, access.type as ScalarType, access.bitField);
  return value ?? unsettledValue(machine, access, block, offset, machine.memory.load(block, offset, access.size));
}

function wholePointerOf({ type }: Access, bytes: Bytes): Pointer | undefined {
  return type.kind === "pointer" ? representation.wholePointer(bytes) : undefined;
}

/** 6.5.16.1p2: the value replaces the one that is stored in the object. */
export function store(machine: Machine, access: Access, pointer: Pointer, value: Value): void {
  checkStore(machine, access, pointer);
  replaceValue(machine, access, pointer.block, pointer.offset + access.offset, value);
}

/** All of a store but the change to memory, which a memory model may put off. */
export function checkStore(machine: Machine, access: Access, pointer: Pointer): void {
  const { block } = pointer;
  const offset = pointer.offset + access.offset;
  reach(machine, pointer, offset, access.size, "write", access.source);
  if (block.origin.readOnly && !access.initializes) checkWritable(machine, block, offset, access.size);
  if (access.indirect) checkLvalue(machine, access, pointer, true);
  noteAccess(machine, pointer, offset, access.size, true, access.isModelled);
  if (!machine.executable.settings.strictUnions) return;
  if (access.isAggregate)
    checkMembers(machine, access, block, offset, machine.memory.load(block, offset, access.size), true);
  else checkStamps(machine, access, block, offset, true);
}

export function replaceValue(machine: Machine, access: Access, block: Block, offset: number, value: Value): void {
  const { memory, executable } = machine;
  if (access.isAggregate) storeAggregate(machine, access, block, offset, value as Bytes);
  else if (value instanceof CarriedByte) memory.store(block, offset, value.byte);
  else if (value instanceof Unset) storeUnset(machine, access, block, offset, value);
  else if (access.bitField) {
    const around = memory.load(block, offset, access.size);
    memory.store(
      block,
      offset,
      representation.insertBitField(access.bitField, around, value as Integer, executable.target),
    );
    if (block.origin.stamped)
      for (let at = offset & ~1; at < offset + access.size; at += 2) memory.restamp(block, at, access.stamp);
  } else {
    const stored = access.widens ? (value as Pointer).widened() : (value as Arithmetic | Pointer);
    memory.storeScalar(block, offset, access.type as ScalarType, stored, access.stamp);
  }
}

function storeUnset(machine: Machine, access: Access, block: Block, offset: number, unset: Unset): void {
  const { memory, executable } = machine;
  const { type, bitField, size } = access;
  replaceValue(machine, access, block, offset, unset.value);
  const whole = memory.load(block, offset, size);
  memory.store(
    block,
    offset,
    representation.withoutBits(type as ScalarType, bitField, whole, unset.unknown, executable.target),
  );
  rememberCopy(machine, block, offset, size, unset.source as UnsetSource);
}

/** The rules that bear on an access of any kind: those of `restrict`, and of data races. */
export function noteAccess(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  writes: boolean,
  isModelled = false,
): void {
  const { block } = pointer;
  const { readOnly, storage } = block.origin;
  // A constant that lasts can conflict with nothing, and the library locks while it fills in one of its own.
  if (readOnly && (block.serial < machine.executable.firstDynamicSerial || (writes && storage === "static"))) return;
  machine.observer.accesses(block, offset, size, writes);
  if (hasRestrictions(machine)) checkRestrictions(machine, pointer, offset, size, writes);
  if (machine.threads?.active && !isModelled)
    notePlainAccess(machine.threads, block, offset, size, writes ? "writes" : "reads");
}

/** 6.2.6.1p5: a scalar whose bytes are parts of pointers, are indeterminate, or represent no value of its type. */
function unsettledValue(machine: Machine, access: Access, block: Block, offset: number, stored: Bytes): Value {
  const { size } = access;
  const isTraced = (): boolean => !stored.pointers && !!sourceAt(machine, block, offset, size) && mayCopyAgain(machine);
  if (access.carries && stored.known[0] !== 0xff && !isTraced()) return new CarriedByte(stored, { block, offset });
  const bytes = exposeBytes(machine, stored);
  const value = interpret(machine, access.type, access.bitField, bytes);
  if (value === "indeterminate") {
    const read = unsetBytes(machine, access.place, block, offset, size);
    const partial = representation.decodePartly(
      access.type as ScalarType,
      access.bitField,
      bytes,
      machine.executable.target,
    );
    if (access.place && !access.isModelled) return readUnset(machine, read, partial.value, partial.unknown);
    requireValue(machine, read);
    return partial.value;
  }
  if (value === "trap")
    throw undefinedBehaviour("trap-representation", { at: machine, block, offset, size, type: access.type, bytes });
  return value;
}

export function interpret(
  machine: Machine,
  type: Type,
  bitField: BitField | null,
  bytes: Bytes,
): representation.Decoded | Pointer {
  const { target } = machine.executable;
  if (bitField) return representation.extractBitField(type as IntegerType, bitField, bytes, target) ?? "indeterminate";
  if (type.kind !== "pointer") return representation.decode(type as ArithmeticType, bytes, target);
  const address = representation.bitsOf(bytes, 0, type.size, target);
  return address === null ? "indeterminate" : pointerAt(machine, address);
}
