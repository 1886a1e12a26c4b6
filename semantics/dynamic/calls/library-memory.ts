/** The library's view of memory: ranges of bytes, checked as the program's own accesses are (7.1.4p1). */

import { type Block, Origin, type Storage } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { ScalarType } from "../../../memory-model/types.js";
import { Bytes, type Integer, textOf, type Value } from "../../../memory-model/values.js";
import { describePointee } from "../../catalogue/descriptions.js";
import type { Shortfall } from "../../catalogue/unset-causes.js";
import { notePlainAccess } from "../../concurrency/plain-accesses.js";
import type { ByteString } from "../../library/interface.js";
import type { Machine } from "../machine/machine.js";
import { type Access, accessThroughPointer, load, noteAccess, store } from "../objects/access.js";
import { addressOf, exposeBytes, pointerAt } from "../objects/addresses.js";
import { copiedStamps } from "../objects/aggregates.js";
import { checkNotVolatile, checkWritable } from "../objects/aliasing.js";
import { reach, type Verb } from "../objects/bounds.js";
import { requireValue, unsetBytes } from "../objects/indeterminate.js";
import { allocateObject, releaseObject } from "../objects/lifetimes.js";
import { checkProtection, hasProtections } from "../objects/protection.js";
import { noteUnfilled } from "../objects/unset-causes.js";
import { namingAt } from "./taken-for.js";
import { allocateInFrame } from "./variadic.js";

export class LibraryMemory {
  /** The library function that is running, or that ran last. */
  name = "";
  /** The library fills its own read-only blocks: those from this serial number on. */
  firstOwnSerial = 0;
  private readonly loads = new WeakMap<ScalarType, Access>();
  private readonly stores = new WeakMap<ScalarType, Access>();
  private readonly origins = new Map<Location, Origin>();

  constructor(readonly machine: Machine) {}

  get location(): Location {
    return this.machine.frame.location;
  }

  private accessFor(type: ScalarType, writes: boolean): Access {
    const accesses = writes ? this.stores : this.loads;
    let access = accesses.get(type);
    if (access) return access;
    // The library stores a pointer of any type through `void **`.
    access = accessThroughPointer(this.machine.executable, type, writes, type.kind !== "pointer");
    accesses.set(type, access);
    return access;
  }

  load(type: ScalarType, from: Pointer): Value {
    return load(this.machine, this.accessFor(type, false), from);
  }

  store(type: ScalarType, to: Pointer, value: Value): void {
    const access = this.accessFor(type, true);
    access.initializes = to.block.serial >= this.firstOwnSerial;
    store(this.machine, access, to, value);
  }

  check(pointer: Pointer, size: number, verb: Verb): void {
    const { machine } = this;
    const { block, offset } = pointer;
    reach(machine, pointer, offset, size, verb, null);
    if (verb === "write" && size > 0 && block.serial < this.firstOwnSerial) checkWritable(machine, block, offset, size);
  }

  private touch(pointer: Pointer, size: number, verb: Verb): void {
    this.check(pointer, size, verb);
    this.note(pointer, size, verb);
    this.machine.spend(size >> 5);
  }

  private note(pointer: Pointer, size: number, verb: Verb): void {
    checkNotVolatile(this.machine, pointer.block, pointer.offset, size);
    noteAccess(this.machine, pointer, pointer.offset, size, verb === "write");
  }

  countsAsAccess({ block, offset }: Pointer, size: number, writes: boolean): void {
    const { observer, threads } = this.machine;
    observer.accesses(block, offset, size, writes);
    if (threads?.active) notePlainAccess(threads, block, offset, size, writes ? "writes" : "reads");
  }

  readString(from: Pointer, limit: number = Number.POSITIVE_INFINITY, stop = 0): ByteString {
    const { machine } = this;
    const { block } = from;
    machine.threads?.model.settle(machine.threads, block, from.offset, from.high, false);
    let text = "";
    let offset = from.offset;
    let ended = false;
    while (!ended && text.length < limit) {
      reach(machine, from, offset, 1, "read", null);
      const end = offset + Math.min(Math.max(1, from.high - offset), limit - text.length);
      const run = machine.memory.loadText(block, offset, end, stop);
      text += run;
      offset += run.length;
      if (offset === end) continue;
      const byte = this.knownByte(block, offset, text !== "" && stop === 0 && limit === Number.POSITIVE_INFINITY);
      ended = byte === 0 || byte === stop;
      if (!ended) text += String.fromCharCode(byte);
      offset++;
    }
    if (hasProtections(machine)) checkProtection(machine, from, from.offset, offset - from.offset, false);
    if (offset > from.offset) this.note(from, offset - from.offset, "read");
    machine.spend(text.length >> 3);
    return text;
  }

  private knownByte(block: Block, offset: number, mayEndString: boolean): number {
    const { memory, executable } = this.machine;
    const byte = memory.loadScalar(block, offset, executable.types["unsigned char"], null);
    return (byte as number | undefined) ?? this.known(block, offset, 1, mayEndString).charCodeAt(0);
  }

  writeString(to: Pointer, text: ByteString): void {
    this.touch(to, text.length, "write");
    this.machine.memory.storeText(to.block, to.offset, text);
  }

  readBytes(from: Pointer, size: number): Bytes {
    this.touch(from, size, "read");
    const { data, known, pointers } = this.machine.memory.load(from.block, from.offset, size);
    return new Bytes(data, known, pointers);
  }

  writeBytes(to: Pointer, bytes: Bytes): void {
    this.touch(to, bytes.length, "write");
    this.machine.memory.store(to.block, to.offset, bytes);
  }

  readKnown(from: Pointer, size: number): ByteString {
    this.touch(from, size, "read");
    return this.known(from.block, from.offset, size);
  }

  private known(block: Block, offset: number, size: number, mayEndString = false): ByteString {
    const { data, known } = exposeBytes(this.machine, this.machine.memory.load(block, offset, size));
    const unknown = known.findIndex((mask) => mask !== 0xff);
    if (unknown >= 0) {
      const read = unsetBytes(this.machine, null, block, offset + unknown, 1);
      const cause = { kind: "unterminated", actor: this.name, location: this.location } as const;
      requireValue(this.machine, mayEndString ? { ...read, cause } : read);
    }
    return textOf(data, 0, size);
  }

  copy(to: Pointer, from: Pointer, size: number): void {
    this.touch(from, size, "read");
    this.touch(to, size, "write");
    // 6.5p6: a declared object keeps its own effective type.
    const stamps = to.block.origin.storage === "allocated" ? copiedStamps(this.machine, from, size) : null;
    this.machine.memory.copy(to, from, size, stamps);
  }

  fill(to: Pointer, size: number, byte: number | null): void {
    this.touch(to, size, "write");
    this.machine.memory.fill(to.block, to.offset, size, byte);
  }

  leftUnfilled(start: Pointer, size: number, why: Shortfall, matters = true): void {
    noteUnfilled(this.machine, start, size, why, matters);
  }

  private originFor(storage: Storage, alignment: number, readOnly: boolean): Origin {
    const { name, location } = this;
    const { executable, frame } = this.machine;
    // Only locks and atomic objects are named by their member.
    const naming =
      executable.startsThreads && storage === "allocated" ? namingAt(frame, executable) : executable.naming;
    let origin = this.origins.get(location);
    if (
      origin?.name !== name ||
      origin.storage !== storage ||
      origin.alignment !== alignment ||
      origin.readOnly !== readOnly ||
      origin.naming?.takenFor !== naming.takenFor
    ) {
      origin = new Origin(storage, name, null, alignment, readOnly, location, naming);
      this.origins.set(location, origin);
    }
    return origin;
  }

  allocate(
    storage: Storage,
    size: number,
    options?: { alignment?: number; zeroed?: boolean; readOnly?: boolean },
  ): Pointer {
    const origin = this.originFor(
      storage,
      options?.alignment ?? this.machine.executable.target.maxAlignment,
      options?.readOnly ?? false,
    );
    return Pointer.to(allocateObject(this.machine, size, origin, options?.zeroed ?? false));
  }

  allocateInCaller(size: number): Pointer {
    return Pointer.to(
      allocateInFrame(
        this.machine,
        size,
        this.originFor("automatic", this.machine.executable.target.maxAlignment, false),
      ),
    );
  }

  release(block: Block): void {
    releaseObject(this.machine, block, this.location);
  }

  isAlive(block: Block): boolean {
    this.machine.observer.usesBlock(block, false);
    return this.machine.memory.isAlive(block);
  }

  endOf(block: Block): Location | null {
    return this.machine.memory.endOf(block);
  }

  describe(pointer: Pointer): string {
    return describePointee(pointer);
  }

  addressOf(pointer: Pointer): Integer {
    return addressOf(this.machine, pointer);
  }

  pointerAt(address: Integer): Pointer {
    return pointerAt(this.machine, address);
  }
}
