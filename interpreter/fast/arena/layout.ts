/**
 * The arena: one linear memory, in which generated code has its frames and the blocks that it uses. This is its map.
 *
 * A block is a *descriptor* and a chunk of *planes*, each `span` bytes long: its data; a tag for each byte; a stamp for
 * each pair, all 0 unless the block is stamped; and spare planes, for what does not fit in the data.
 *
 * A pointer is four numbers: a *reference*, an offset and two bounds. A reference is the address of a descriptor, plus
 * `TRAILING` for a `TrailingPointer`. A pointer that has a basis refers to a *view*, a descriptor that names another.
 * A descriptor is not used again while anything refers to it, so a dangling pointer stays one.
 */
import type { Target } from "../../../memory-model/target.js";

/** What a byte holds. */
export const Tag = {
  known: 0,
  unset: 1,
  /** The first spare plane has the mask of its known bits. */
  partial: 2,
  /** A byte of a pointer that is not whole or not aligned. The host keeps the pointer. */
  fragment: 4,
  /** Every byte of an aligned pointer; see `placesOfParts`. */
  pointer: 8,
  /** With `pointer`: its bounds are stored, since they are not those of its block. */
  narrowed: 16,
} as const;

export const [TAGS, STAMPS, SPARE] = [1, 2, 3];

/** Pointers of another size are always fragments. */
export const hasWholePointers = ({ pointer }: Target): boolean => pointer.size === 4 || pointer.size === 8;
export const planesOf = ({ pointer }: Target): number => (pointer.size === 4 ? 6 : 4);
export const spanOf = (size: number): number => (size + 7) & ~7;

/** Where the four numbers of a stored pointer are: a plane, and a distance from the pointer's first byte. */
export function placesOfParts({ pointer }: Target): (readonly [plane: number, distance: number])[] {
  return [0, 1, 2, 3].map((part) =>
    pointer.size === 4 ? [part && SPARE + part - 1, 0] : [part < 2 ? 0 : SPARE, 4 * (part % 2)],
  );
}

/** The numbers of a pointer are from 0 up to this, so that two can be added. Any other pointer is boxed. */
export const FURTHEST = 2 ** 30;
export const TRAILING = 1;

export const Descriptor = {
  state: 0,
  /** Its planes; for a dead block, the number of the place where it ended; for a free descriptor, the next. */
  base: 4,
  size: 8,
  origin: 12,
  /** The next in the list of those that have been written to. */
  link: 16,
  /** The descriptor that a view names; for any other, itself. */
  block: 20,
  serial: 24,
  bytes: 32,
} as const;

/** The low bits of a descriptor's state. The rest is its *kind*: all that the checks of an access ask of an origin. */
export const State = {
  /** Alive, and its planes are true. */
  resident: 1,
  /** Written to since the pages were last brought up to date. */
  dirty: 2,
  /** In the list of those that may be dirty. */
  listed: 4,
  /** The host has a `Block` for it. */
  shared: 8,
  /** A pointer to it may be used. */
  usable: 16,
  /** Only the host can tell whether it is alive. */
  stale: 32,
  /** Generated code has its address. */
  pinned: 64,
  /** For the collector. */
  reached: 128,
  free: 256,
  stamped: 1 << 10,
  declared: 1 << 11,
  readOnly: 1 << 12,
  /** Its type has a part that is `const`, or `volatile`. */
  hasConstant: 1 << 13,
  hasVolatile: 1 << 14,
  allocated: 1 << 15,
  /** It may be one object with another literal. */
  literal: 1 << 16,
  /** It is declared, and spare storage may follow a struct in it. */
  runsOn: 1 << 17,
  /** A copy from it has the stamps of its declared type. */
  laidOut: 1 << 18,
} as const;
export const FIRST_KIND = 1 << 19;
export const KIND = ~(State.stamped - 1);

export const OriginRecord = {
  number: 0,
  kind: 4,
  alignment: 8,
  /** That of its shape. */
  stride: 12,
  /** The stamps that a copy of a whole block of this origin leaves in allocated storage, once they are known. */
  copiedStamps: 16,
  copiedSize: 20,
  bytes: 32,
} as const;

/**
 * A cell holds one value of a frame. Its first word is a reference, followed by the rest of the pointer, or else says
 * what is at `value`.
 */
export const Cell = { tag: 0, offset: 4, low: 8, high: 12, value: 8, span: 12, size: 4, bytes: 16 } as const;
export const Held = {
  nothing: 0,
  /** The number of a value that only the host can hold. */
  boxed: 1,
  int32: 2,
  uint32: 3,
  int64: 4,
  uint64: 5,
  float32: 6,
  float64: 7,
  /** A struct or union, as the address and the span of some planes. */
  record: 8,
  /** An `int32` of character type. From `FIRST_CARRIED` up it is a boxed `CarriedByte`. */
  character: 9,
  /** Never a tag: the cell has a reference. */
  pointer: 10,
} as const;
export type Held = (typeof Held)[keyof typeof Held];
export const FIRST_CARRIED = 0x10000;
export const LARGEST_RECORD = 2048;

/** The references of a null pointer, and of one with no provenance, whose address takes the place of its bounds. */
export const NULL_REFERENCE = Descriptor.bytes;
export const BARE_REFERENCE = 2 * Descriptor.bytes;

/** What precedes the cells of a frame. */
export const Header = {
  /** The number of the last point that the code has passed; see points.ts. */
  point: 0,
  caller: 4,
  /** Whether the host has a `Frame` for it. */
  isShared: 8,
  bytes: 16,
} as const;

/** What generated code remembers of one operation in the text. */
export const SiteRecord = {
  number: 0,
  /** The faults that the rule has gone on from here; see `Leniency`. */
  leniency: 4,
  /** The state of the blocks that pass, and the offsets in an element of their type that do. */
  key: 8,
  from: 12,
  length: 16,
  stride: 20,
  /** In place of those, for a call: the function's reference and its entry in the table; the origin of what it allocates, and the number of its place. */
  callee: 16,
  origin: 12,
  ending: 20,
  /** Of its access. */
  offset: 24,
  size: 28,
  misaligning: 32,
  manner: 36,
  /** That of a store, four times over. */
  stamp: 40,
  /** For a struct or union: the address of the stamps that a store leaves, and of its list of padding. */
  layout: 48,
  padding: 52,
  /** For a bit-field. */
  firstBit: 56,
  width: 60,
  /** Stamps that have passed in allocated storage, each at its number modulo `PASSED_STAMPS`. */
  passed: 88,
  /** A run of offsets at which every aligned access through one reference has been heard. */
  heardEpoch: 64,
  heardReference: 68,
  heardFrom: 72,
  heardLength: 76,
  /** Where its latest entry is in the log, and for the records of `restrict`, the stamp of its place plus 1. */
  logEntry: 80,
  placeStamp: 84,
  bytes: 152,
  /** Without the part for an access. */
  fewestBytes: 24,
} as const;
export const PASSED_STAMPS = 32;

export const Manner = {
  writes: 1,
  heedsStamps: 2,
  hasUnion: 4,
  isRecord: 8,
  isBitField: 16,
  claimsScalar: 32,
} as const;
export const Leniency = { trailing: 1, misaligned: 2, wrapping: 4, dangling: 8 } as const;

let top = 3 * Descriptor.bytes;
function reserve(bytes: number, alignment = 8): number {
  top = Math.ceil(top / alignment) * alignment + bytes;
  return top - bytes;
}

export const Global = {
  fuel: reserve(4),
  /** The running frame. */
  frame: reserve(4),
  /** Why the code has stopped; see `Stop`. */
  stop: reserve(4),
  /** While somebody must hear of accesses, the number of the epoch; otherwise 0. What has been heard counts only in its epoch. */
  listening: reserve(4),
  /** `State.usable`, unless somebody must hear of the uses of pointers. */
  usable: reserve(4),
  /** Nobody need hear of accesses to the blocks from the first serial number on, nor of other uses of those from the second. */
  quietFrom: reserve(8),
  ownFrom: reserve(8),
  /** Whether the code may keep the listeners' records itself, and whether some are those of `restrict`. */
  hearsItself: reserve(4),
  hasRestrictions: reserve(4),
  /** The bytes of `LOG` that are in use. */
  logged: reserve(4),
  mayAllocate: reserve(4),
  /** Whether there are no threads, so that no function of the library waits. */
  isAlone: reserve(4),
  nextSerial: reserve(8),
  liveCount: reserve(4),
  /** What is left of the memory budget. */
  room: reserve(8),
  heapTop: reserve(4),
  heapEnd: reserve(4),
  freeDescriptors: reserve(4),
  dirtyList: reserve(4),
  /** The address of the string that has been measured. */
  text: reserve(4),
  /** The span of the planes that `locate` has found. */
  span: reserve(4),
  /** The value of a call or of a rule, and the operands that the runtime gives a rule. */
  result: reserve(Cell.bytes),
  operands: reserve(3 * Cell.bytes),
} as const;

export const Stop = {
  /** At the running frame's point, for want of fuel. */
  paused: 0,
  /** The same, to have walk.ts go on. */
  declined: 1,
  /** The running frame's call has returned, and the fuel has run out. */
  returned: 2,
  /** A rule has left the machine as it should be. */
  transferred: 3,
} as const;

export const FREE_CHUNKS = reserve(4 * 128);
/** The planes of a struct that a function returns or a rule yields. */
export const RESULT_PLANES = reserve(6 * LARGEST_RECORD);
export const STACK_BYTES = 2 ** 16;
export const LARGEST_FRAME = 2 ** 15;
export const STACK = reserve(STACK_BYTES + 2 * LARGEST_FRAME, 16);

/** By stamp, and 0 until it is known: the stamp that `Stamps.carried` gives, plus 1. */
export const CARRIED = reserve(4 * 2 ** 16);
/** By stamp: what `Stamps.copied` asks of it. Its `size` is 0 until it is known. */
export const StampFacts = { size: 0, offset: 4, claimSize: 8, manner: 12, bytes: 16 } as const;
export const Claiming = { spreads: 1, needsStart: 2, hasWholeMember: 4 } as const;
export const STAMP_FACTS = reserve(StampFacts.bytes * 2 ** 16);

/** A byte for each page of the arena, set when its data is written. A block of several pages starts at one. */
export const CARDS = reserve(2 ** 20);

/** What has passed at a site: a hash table with open addressing. */
export const Passed = { site: 0, first: 4, second: 8, from: 16, length: 20, bytes: 32 } as const;
export const PASSED_ENTRIES = 2 ** 14;
export const PASSED = reserve(Passed.bytes * PASSED_ENTRIES, 64);

/** The accesses that have been heard in this epoch: a cache with an entry for 32 bytes of a block at one site. */
export const Heard = {
  site: 0,
  reference: 4,
  stretch: 8,
  epoch: 12,
  mask: 16,
  shadow: 20,
  way: 24,
  forbidden: 28,
  bytes: 32,
} as const;
export const HEARD_ENTRIES = 2 ** 15;
export const HEARD = reserve(Heard.bytes * HEARD_ENTRIES, 64);

/** The accesses that a footprint has yet to get. */
export const Logged = { site: 0, descriptor: 4, start: 8, length: 12, bytes: 16 } as const;
export const LOG_ENTRIES = 4096;
export const LOG = reserve(Logged.bytes * LOG_ENTRIES);

export const HEAP = reserve(0, 4096);
