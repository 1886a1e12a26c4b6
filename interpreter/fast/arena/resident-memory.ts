/**
 * A paged memory that can be the arena's holder. While it is, each operation on a resident block goes to the planes.
 * Publishing copies nothing: the pages are brought up to date when the published memory is first looked at.
 */
import type { Block, Origin } from "../../../memory-model/block.js";
import { UNSTAMPED } from "../../../memory-model/effective-types.js";
import type { Location } from "../../../memory-model/location.js";
import { type Memory, MemoryDraft } from "../../../memory-model/memory.js";
import { Form, formOf, readNumber, writeNumber } from "../../../memory-model/paged/page-scalars.js";
import {
  type Contents,
  type PagedBlock,
  PagedMemory,
  type PagedPointer,
} from "../../../memory-model/paged/paged-memory.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { BitField, RealType, ScalarType } from "../../../memory-model/types.js";
import { type Arithmetic, type Bytes, textOf, type Value } from "../../../memory-model/values.js";
import { moveBytes } from "../runtime/planes.js";
import { STAMPS, spanOf, Tag } from "./layout.js";
import type { Residence } from "./residence.js";

const DEFINITION = MemoryDraft.prototype;

export class ResidentMemory extends PagedMemory {
  /** Set while it is the holder. */
  residence: Residence | null = null;
  /** A number that its drafts inherit, by which the engine knows that it is going on from where it paused. */
  lineage = 0;

  /** Makes its pages true, and final: the arena compares them by identity. */
  settle(): void {
    const { residence } = this;
    if (residence?.hasChanges) this.unseen(() => residence.copyOut());
    if (residence) this.disown();
  }

  /** Only a draft goes to the planes. */
  private baseOf(block: PagedBlock): number {
    const { residence } = this;
    if (residence === null) return 0;
    if (!this.isPublished) return residence.baseOf(block);
    this.settle();
    return 0;
  }

  /** The address of some bytes that are about to be written, or 0. */
  private prepared(block: PagedBlock, offset: number, size: number): number {
    const { residence } = this;
    const base = residence === null || this.isPublished || size === 0 ? 0 : residence.writableBaseOf(block);
    if (base !== 0) residence?.planes.prepare(base + offset, spanOf(block.size), size);
    return base && base + offset;
  }

  private get held(): Residence {
    return this.residence as Residence;
  }

  adopt(serial: number, size: number, origin: Origin): PagedBlock {
    return this.isPublished
      ? this.unseen(() => this.place(serial, size, origin, false))
      : this.place(serial, size, origin, false);
  }

  loadFromPages(block: PagedBlock, offset: number, size: number): Bytes {
    return super.load(block, offset, size);
  }

  storeToPages(block: PagedBlock, offset: number, bytes: Bytes): void {
    super.store(block, offset, bytes);
  }

  protected override blank(): PagedMemory {
    const blank = new ResidentMemory(this.target);
    blank.lineage = this.lineage;
    return blank;
  }

  override draft(): PagedMemory {
    this.settle();
    return super.draft();
  }

  override snapshot(): Memory {
    this.settle();
    return super.snapshot();
  }

  override contents(block: PagedBlock): Contents | null {
    if (this.residence?.hasChanges) this.settle();
    return super.contents(block);
  }

  override eachDifference(other: PagedMemory, visit: (block: PagedBlock) => void): void {
    this.settle();
    super.eachDifference(other, visit);
  }

  override get slotCount(): number {
    this.residence?.shareAll();
    return super.slotCount;
  }

  override liveBlocks(): Block[] {
    this.residence?.shareAll();
    return super.liveBlocks();
  }

  override release(block: PagedBlock, location: Location | null): void {
    super.release(block, location);
    this.residence?.ends(block);
  }

  override load(block: PagedBlock, offset: number, size: number): Bytes {
    const base = this.baseOf(block);
    if (base === 0) return super.load(block, offset, size);
    return this.held.planes.read(base + offset, spanOf(block.size), size, block.origin.stamped);
  }

  override store(block: PagedBlock, offset: number, bytes: Bytes): void {
    const address = this.prepared(block, offset, bytes.length);
    if (address === 0) return void super.store(block, offset, bytes);
    this.held.planes.write(address, spanOf(block.size), bytes);
    this.leaveStamps(block, address, bytes.length, bytes.stamps);
  }

  private leaveStamps(block: PagedBlock, address: number, size: number, stamps: Uint16Array | null): void {
    if (block.origin.stamped) this.held.planes.restamp(address, spanOf(block.size), size, stamps);
  }

  override loadStamps(block: PagedBlock, offset: number, size: number): Uint16Array | null {
    const base = block.origin.stamped ? this.baseOf(block) : 0;
    return base === 0
      ? super.loadStamps(block, offset, size)
      : this.held.planes.stamps(base + offset, spanOf(block.size), size);
  }

  override stampAt(block: PagedBlock, offset: number): number {
    const base = block.origin.stamped ? this.baseOf(block) : 0;
    if (base === 0) return super.stampAt(block, offset);
    return this.held.arena.view.getUint16(base + STAMPS * spanOf(block.size) + (offset & ~1), true);
  }

  override restamp(block: PagedBlock, offset: number, stamp: number): void {
    if (this.baseOf(block) === 0) super.restamp(block, offset, stamp);
    else DEFINITION.restamp.call(this, block, offset, stamp);
  }

  override copy(to: PagedPointer, from: PagedPointer, size: number, stamps: Uint16Array | null): void {
    const blocks = [to.block, from.block];
    if (size === 0 || blocks.every((block) => this.baseOf(block) === 0)) return void super.copy(to, from, size, stamps);
    const { held } = this;
    for (const block of blocks) held.bringIn(block);
    const [base, source] = [held.writableBaseOf(to.block), held.baseOf(from.block)];
    const move = held.arena.linker.functionOf(moveBytes);
    if (
      base &&
      source &&
      move(base + to.offset, spanOf(to.block.size), source + from.offset, spanOf(from.block.size), size)
    )
      this.leaveStamps(to.block, base + to.offset, size, stamps);
    else DEFINITION.copy.call(this, to, from, size, stamps);
  }

  override fill(block: PagedBlock, offset: number, size: number, byte: number | null): void {
    const address = this.prepared(block, offset, size);
    if (address === 0) return void super.fill(block, offset, size, byte);
    const { planes } = this.held;
    if (byte !== null) planes.fillPlane(address, size, byte);
    planes.fillPlane(address + spanOf(block.size), size, byte === null ? Tag.unset : Tag.known);
    this.leaveStamps(block, address, size, null);
  }

  override loadScalar(block: PagedBlock, offset: number, type: ScalarType, bitField: BitField | null): Value {
    const base = this.baseOf(block);
    if (base === 0) return super.loadScalar(block, offset, type, bitField);
    const { planes, arena } = this.held;
    const [address, span, { size }] = [base + offset, spanOf(block.size), type as RealType];
    const form = bitField ? Form.other : formOf(type);
    if (type.kind === "pointer" && address % size === 0 && arena.bytes[address + span] & Tag.pointer)
      return planes.pointerAt(address, span);
    const isKnown = form !== Form.other && planes.unionOf(address + span, size) === Tag.known;
    const value = isKnown ? readNumber(arena.view, address, form, this.target.endian === "little") : undefined;
    return value ?? DEFINITION.loadScalar.call(this, block, offset, type, bitField);
  }

  override storeScalar(
    block: PagedBlock,
    offset: number,
    type: ScalarType,
    value: Arithmetic | Pointer,
    stamp: number,
  ): void {
    if (this.baseOf(block) === 0) return void super.storeScalar(block, offset, type, value, stamp);
    const { planes, arena } = this.held;
    const [span, { size }, form] = [spanOf(block.size), type as RealType, formOf(type)];
    const address = form === Form.other ? 0 : this.prepared(block, offset, size);
    if (address !== 0 && writeNumber(arena.view, address, form, this.target.endian === "little", value))
      planes.fillPlane(address + span, size, Tag.known);
    else if (address === 0 || !(value instanceof Pointer) || !planes.putPointer(address, span, value))
      return void DEFINITION.storeScalar.call(this, block, offset, type, value, stamp);
    this.leaveStamps(block, address, size, null);
    if (!block.origin.stamped || stamp === UNSTAMPED || (offset | size) & 1) return;
    for (let index = 0; index < size; index += 2) arena.view.setUint16(address + STAMPS * span + index, stamp, true);
  }

  override loadText(block: PagedBlock, offset: number, end: number, stop: number): string {
    const base = this.baseOf(block);
    if (base === 0) return super.loadText(block, offset, end, stop);
    const { bytes } = this.held.arena;
    const span = spanOf(block.size);
    let at = base + offset;
    while (at < base + end && bytes[at + span] === Tag.known && bytes[at] !== 0 && bytes[at] !== stop) at++;
    return textOf(bytes, base + offset, at);
  }

  override storeText(block: PagedBlock, offset: number, text: string): void {
    const address = this.prepared(block, offset, text.length);
    if (address === 0) return void super.storeText(block, offset, text);
    const { arena, planes } = this.held;
    const { bytes } = arena;
    for (let index = 0; index < text.length; index++) bytes[address + index] = text.charCodeAt(index);
    planes.fillPlane(address + spanOf(block.size), text.length, Tag.known);
    this.leaveStamps(block, address, text.length, null);
  }
}
