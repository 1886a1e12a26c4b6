/** The library's view of memory: ranges of bytes, checked as the program's own accesses are (7.1.4p1). */
import { type Block, Origin, type Storage } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import { PAGE_BITS, PAGE_MASK, PAGE_SIZE } from "../../../memory-model/paged/page.js";
import { Pointer } from "../../../memory-model/pointer.js";
import { shapeOf } from "../../../memory-model/shape.js";
import { alignmentOf, isCharacter, type ScalarType } from "../../../memory-model/types.js";
import { Bytes, type Integer, type Value } from "../../../memory-model/values.js";
import { describePointee } from "../../catalogue/descriptions.js";
import type { ByteString } from "../../library/interface.js";
import type { Machine } from "../machine/machine.js";
import { Access, load, store } from "../objects/access.js";
import { addressOf, exposeBytes, pointerAt } from "../objects/addresses.js";
import { copiedStamps } from "../objects/aggregates.js";
import { checkWritable } from "../objects/aliasing.js";
import { reach, type Verb } from "../objects/bounds.js";
import { indeterminate } from "../objects/indeterminate.js";
import { allocateInFrame } from "./variadic.js";

function byteString(bytes: Uint8Array, start: number, end: number): ByteString {
  let text = "";
  if (end - start <= 12 && start + 12 <= bytes.length) {
    const [b, i] = [bytes, start];
    // biome-ignore format: one call is several times quicker than twelve concatenations
    text = String.fromCharCode(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11]);
    return text.slice(0, end - start);
  }
  for (let i = start; i < end; i += 8192)
    text += String.fromCharCode.apply(null, bytes.subarray(i, Math.min(end, i + 8192)) as unknown as number[]);
  return text;
}

export class LibraryMemory {
  /** The library function that is running, if `running` says that one is. */
  name = "";
  running = false;
  /** The library fills its own read-only blocks: those from this serial number on. */
  firstOwnSerial = 0;
  private readonly loads = new WeakMap<ScalarType, Access>();
  private readonly stores = new WeakMap<ScalarType, Access>();
  private readonly origins = new Map<Location, Origin>();

  constructor(readonly machine: Machine) {}

  get location(): Location {
    return this.machine.location;
  }

  private accessFor(type: ScalarType, writes: boolean): Access {
    const accesses = writes ? this.stores : this.loads;
    let access = accesses.get(type);
    if (access) return access;
    const { stamps, little } = this.machine.executable;
    access = new Access(type, 0, null, little);
    access.indirect = true;
    access.alignment = alignmentOf(type);
    // The library stores a pointer of any type through `void **`.
    if (type.kind !== "pointer" && type.kind !== "complex" && !isCharacter(type)) {
      access.claim = shapeOf(type);
      access.path = stamps.path(access.claim, null, 0, false);
      access.stamp = stamps.number(access.path, null);
    }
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
    const { machine } = this;
    this.check(pointer, size, verb);
    if (machine.watching) machine.observe(pointer, pointer.offset, size, verb === "write");
    machine.fuel -= size >> 5;
  }

  readString(from: Pointer, limit: number = Number.POSITIVE_INFINITY, stop = 0): ByteString {
    const { machine } = this;
    const { block } = from;
    machine.threads?.model.settle(machine.threads, block, from.offset, from.high, false);
    let text = "";
    let offset = from.offset;
    let ended = false;
    while (!ended && text.length < limit) {
      const page = reach(machine, from, offset, 1, "read", null).pages[offset >>> PAGE_BITS];
      const { bytes, data, known } = page;
      const start = offset & PAGE_MASK;
      const end = Math.min(PAGE_SIZE, start + Math.max(1, from.high - offset), start + limit - text.length);
      let index = start;
      while (index < end && bytes[known + index] === 0xff && bytes[data + index] !== 0 && bytes[data + index] !== stop)
        index++;
      text += byteString(bytes, data + start, data + index);
      offset += index - start;
      if (index === end) continue;
      const byte = bytes[known + index] === 0xff ? bytes[data + index] : this.known(block, offset, 1).charCodeAt(0);
      ended = byte === 0 || byte === stop;
      if (!ended) text += String.fromCharCode(byte);
      offset++;
    }
    if (machine.watching && offset > from.offset) machine.observe(from, from.offset, offset - from.offset, false);
    machine.fuel -= text.length >> 3;
    return text;
  }

  writeString(to: Pointer, text: ByteString): void {
    this.touch(to, text.length, "write");
    for (let done = 0; done < text.length; ) {
      const page = this.machine.memory.writablePage(to.block, to.offset + done);
      const start = (to.offset + done) & PAGE_MASK;
      const count = Math.min(text.length - done, PAGE_SIZE - start);
      page.fill(start, count, 0);
      for (let i = 0; i < count; i++) page.bytes[page.data + start + i] = text.charCodeAt(done + i);
      done += count;
    }
  }

  readBytes(from: Pointer, size: number): Bytes {
    this.touch(from, size, "read");
    const { data, known, pointers } = this.machine.memory.read(from.block, from.offset, size);
    return new Bytes(data, known, pointers);
  }

  writeBytes(to: Pointer, bytes: Bytes): void {
    this.touch(to, bytes.length, "write");
    this.machine.memory.write(to.block, to.offset, bytes);
  }

  readKnown(from: Pointer, size: number): ByteString {
    this.touch(from, size, "read");
    return this.known(from.block, from.offset, size);
  }

  private known(block: Block, offset: number, size: number): ByteString {
    const { data, known } = exposeBytes(this.machine, this.machine.memory.read(block, offset, size));
    const unknown = known.findIndex((mask) => mask !== 0xff);
    if (unknown >= 0) throw indeterminate(this.machine, null, block, offset + unknown, 1);
    return byteString(data, 0, size);
  }

  copy(to: Pointer, from: Pointer, size: number): void {
    this.touch(from, size, "read");
    this.touch(to, size, "write");
    this.machine.memory.copy(to, from, size, copiedStamps(this.machine, to, from, size));
  }

  fill(to: Pointer, size: number, byte: number | null): void {
    this.touch(to, size, "write");
    this.machine.memory.fill(to.block, to.offset, size, byte);
  }

  private originFor(storage: Storage, alignment: number, readOnly: boolean): Origin {
    const { name, location } = this;
    let origin = this.origins.get(location);
    if (
      origin?.name !== name ||
      origin.storage !== storage ||
      origin.alignment !== alignment ||
      origin.readOnly !== readOnly
    ) {
      origin = new Origin(storage, name, null, alignment, readOnly, location);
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
      options?.alignment ?? this.machine.target.maxAlignment,
      options?.readOnly ?? false,
    );
    return Pointer.to(this.machine.allocate(size, origin, options?.zeroed ?? false));
  }

  allocateInCaller(size: number): Pointer {
    return Pointer.to(
      allocateInFrame(this.machine, size, this.originFor("automatic", this.machine.target.maxAlignment, false)),
    );
  }

  release(block: Block): void {
    this.machine.release(block, this.location);
  }

  isAlive(block: Block): boolean {
    if (this.machine.footprint !== null) this.machine.observeWhole(block, false);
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
