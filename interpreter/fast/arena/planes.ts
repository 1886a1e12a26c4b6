/** Between `Bytes` and planes. A range is given as the address of its data, and the span of its planes. */
import { NOWHERE } from "../../../memory-model/block.js";
import { PAGE_BITS } from "../../../memory-model/paged/page.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { Bytes } from "../../../memory-model/values.js";
import { unionOf } from "../runtime/planes.js";
import type { Arena } from "./arena.js";
import { type Descriptors, isWithinReach } from "./descriptors.js";
import { CARDS, Descriptor, hasWholePointers, placesOfParts, SPARE, STAMPS, Tag, TRAILING } from "./layout.js";

/** The host's own copy and fill pay only above this. */
const SHORT = 48;

export class Planes {
  /** By the address of the byte's tag. An entry counts only while that is `Tag.fragment`. */
  readonly fragments = new Map<number, Pointer>();
  /** 0 where there are no whole pointers. */
  readonly pointerSize: number;
  private readonly places: ReturnType<typeof placesOfParts>;

  constructor(
    private readonly arena: Arena,
    private readonly descriptors: Descriptors,
  ) {
    this.pointerSize = hasWholePointers(arena.target) ? arena.target.pointer.size : 0;
    this.places = placesOfParts(arena.target);
  }

  /** The bitwise or of some bytes. */
  unionOf(address: number, size: number): number {
    if (size > SHORT) return this.arena.linker.functionOf(unionOf)(address, size);
    const { bytes } = this.arena;
    let union = 0;
    for (let index = 0; index < size; index++) union |= bytes[address + index];
    return union;
  }

  private placeOf(part: number, address: number, span: number): number {
    return address + this.places[part][0] * span + this.places[part][1];
  }

  /** The whole pointer that starts there. */
  pointerAt(address: number, span: number): Pointer {
    const { arena, descriptors } = this;
    const reference = arena.word(address);
    const offset = arena.word(this.placeOf(1, address, span));
    if (arena.bytes[address + span] & Tag.narrowed)
      return descriptors.pointerOf(
        reference,
        offset,
        arena.word(this.placeOf(2, address, span)),
        arena.word(this.placeOf(3, address, span)),
      );
    return descriptors.pointerOf(
      reference,
      offset,
      0,
      arena.word(reference - (reference & TRAILING) + Descriptor.size),
    );
  }

  /** Yields false, having written nothing, unless it can be stored whole. */
  putPointer(address: number, span: number, pointer: Pointer): boolean {
    const { arena, pointerSize } = this;
    const { block, offset, low, high } = pointer;
    if (pointerSize === 0 || address % pointerSize !== 0 || block === NOWHERE || !isWithinReach(pointer)) return false;
    arena.setWord(address, this.descriptors.referenceOf(pointer));
    arena.setWord(this.placeOf(1, address, span), offset);
    const isNarrowed = low !== 0 || high !== block.size;
    if (isNarrowed) {
      arena.setWord(this.placeOf(2, address, span), low);
      arena.setWord(this.placeOf(3, address, span), high);
    }
    this.fillPlane(address + span, pointerSize, isNarrowed ? Tag.pointer | Tag.narrowed : Tag.pointer);
    return true;
  }

  read(address: number, span: number, size: number, isStamped: boolean): Bytes {
    const { bytes } = this.arena;
    const { pointerSize } = this;
    const [data, known] = [new Uint8Array(size), new Uint8Array(size)];
    const stamps = isStamped ? this.stamps(address, span, size) : null;
    const tags = address + span;
    if (size > SHORT && this.unionOf(tags, size) === Tag.known) {
      data.set(bytes.subarray(address, address + size));
      return new Bytes(data, known.fill(0xff), null, stamps);
    }
    let pointers: (Pointer | undefined)[] | null = null;
    for (let index = 0; index < size; index++) {
      const tag = bytes[tags + index];
      if (tag <= Tag.partial) {
        known[index] = tag === Tag.known ? 0xff : tag === Tag.unset ? 0 : bytes[address + SPARE * span + index];
        data[index] = bytes[address + index] & known[index];
        continue;
      }
      pointers ??= new Array<Pointer | undefined>(size);
      if (tag === Tag.fragment) {
        data[index] = bytes[address + index];
        pointers[index] = this.fragments.get(tags + index);
        continue;
      }
      const position = (address + index) % pointerSize;
      data[index] = position + 1;
      pointers[index] =
        position > 0 && index > 0 ? pointers[index - 1] : this.pointerAt(address + index - position, span);
    }
    return new Bytes(data, known, pointers, stamps);
  }

  /** As `loadStamps`. */
  stamps(address: number, span: number, size: number): Uint16Array | null {
    const { bytes } = this.arena;
    const [start, length] = [address + STAMPS * span, size - (size & 1)];
    if (address % 2 === 1 || this.unionOf(start, length) === 0) return null;
    const stamps = new Uint16Array((size + 1) >> 1);
    if (size > SHORT) stamps.set(new Uint16Array(bytes.buffer, start, length >> 1));
    else
      for (let index = 0; index < length; index += 2)
        stamps[index >> 1] = this.arena.view.getUint16(start + index, true);
    return stamps;
  }

  /** Precedes a write of one byte or more: marks its cards, and breaks up the pointers that it would cut. */
  prepare(address: number, span: number, size: number): void {
    const first = address >>> PAGE_BITS;
    this.fillPlane(CARDS + first, ((address + size - 1) >>> PAGE_BITS) - first + 1, 1);
    this.breakUp(address, span);
    this.breakUp(address + size, span);
  }

  private breakUp(edge: number, span: number): void {
    const { pointerSize } = this;
    const { bytes } = this.arena;
    if (pointerSize === 0 || edge % pointerSize === 0 || !(bytes[edge + span] & Tag.pointer)) return;
    const start = edge - (edge % pointerSize);
    const pointer = this.pointerAt(start, span);
    for (let index = 0; index < pointerSize; index++) this.putFragment(start + index, span, index + 1, pointer);
  }

  private putFragment(address: number, span: number, position: number, pointer: Pointer): void {
    const { bytes } = this.arena;
    bytes[address] = position;
    bytes[address + span] = Tag.fragment;
    this.fragments.set(address + span, pointer);
  }

  /** Makes one pointer of the fragments around `address`, if they have become all of it again. */
  private mend(address: number, span: number): void {
    const { pointerSize, fragments } = this;
    const { bytes } = this.arena;
    if (pointerSize === 0 || bytes[address + span] !== Tag.fragment) return;
    const start = address - (address % pointerSize);
    const pointer = fragments.get(address + span) as Pointer;
    for (let at = start; at < start + pointerSize; at++)
      if (
        bytes[at + span] !== Tag.fragment ||
        bytes[at] !== at - start + 1 ||
        !pointer.isLike(fragments.get(at + span))
      )
        return;
    this.putPointer(start, span, pointer);
  }

  /** Without the stamps. */
  write(address: number, span: number, { data, known, pointers, length }: Bytes): void {
    const { arena, pointerSize } = this;
    if (length > SHORT && !pointers && areAll(known, 0xff)) {
      arena.bytes.set(data, address);
      this.fillPlane(address + span, length, Tag.known);
      return;
    }
    const isWhole = (pointer: Pointer, start: number): boolean => {
      for (let index = 0; index < pointerSize; index++)
        if (data[start + index] !== index + 1 || !pointer.isLike(pointers?.[start + index])) return false;
      return true;
    };
    for (let index = 0; index < length; index++) {
      const [at, pointer, mask] = [address + index, pointers?.[index], known[index]];
      if (!pointer) {
        const { bytes } = arena;
        bytes[at] = data[index];
        bytes[at + span] = mask === 0xff ? Tag.known : mask === 0 ? Tag.unset : Tag.partial;
        if (mask !== 0xff && mask !== 0) bytes[at + SPARE * span] = mask;
      } else if (isWhole(pointer, index) && this.putPointer(at, span, pointer)) index += pointerSize - 1;
      else this.putFragment(at, span, data[index], pointer);
    }
    if (pointers) for (const edge of [address, address + length - 1]) this.mend(edge, span);
  }

  /** As `MemoryDraft.store` leaves them. */
  restamp(address: number, span: number, size: number, stamps: Uint16Array | null): void {
    const start = address + STAMPS * span;
    const odd = start % 2;
    this.fillPlane(start - odd, (size + odd + 1) & ~1, 0);
    if (!stamps || odd) return;
    const { view, bytes } = this.arena;
    if (size > SHORT) new Uint16Array(bytes.buffer, start, size >> 1).set(stamps.subarray(0, size >> 1));
    else for (let index = 0; index + 1 < size; index += 2) view.setUint16(start + index, stamps[index >> 1], true);
  }

  /** Bytes that are 0 already are left alone, since the host may not have had to provide their pages. */
  fillPlane(address: number, size: number, byte: number): void {
    const { bytes } = this.arena;
    if (size <= SHORT) for (let index = 0; index < size; index++) bytes[address + index] = byte;
    else if (byte !== 0 || this.unionOf(address, size) !== 0) bytes.fill(byte, address, address + size);
  }
}

function areAll(bytes: Uint8Array, byte: number): boolean {
  for (let index = 0; index < bytes.length; index++) if (bytes[index] !== byte) return false;
  return true;
}
