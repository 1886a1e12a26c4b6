/** Chunks and descriptors. `allocate` and `release` are equivalent to `allocateObject` and `releaseObject`, when nobody must hear of it. */
import { PAGE_BITS, PAGE_SIZE } from "../../../memory-model/paged/page.js";
import { BLOCK_COST } from "../../../semantics/dynamic/machine/limits.js";
import { Descriptor, FREE_CHUNKS, Global, OriginRecord, planesOf, STAMPS, State, TAGS, Tag } from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { define } from "../wasm/functions.js";
import { addDescriptors, growHeap } from "./host.js";
import { baseOf, everyByte, global, inPlane, roundedUp, setGlobal, sizeOf, spanOfBlock, stateOf } from "./pieces.js";

/** Up to this span each has its own list of free chunks. Above it, each power of two has. */
const FINE = 512;

const bitsFor = (span: w.Code): w.Code => w.sub(32, w.i32.leadingZeros(w.sub(span, 1)));
const listOf = (span: w.Code): w.Code =>
  w.select(w.leU(span, FINE), w.shrU(span, 1), w.shl(w.add(bitsFor(span), FINE / 8), 2));

/** Fresh bytes, all zero; or 0 if the arena is full. */
export const carve = define("carve", 2, w.I32, (locals, bytes, alignment) => {
  const start = locals.add();
  return [
    w.set(start, w.and(w.add(global(Global.heapTop), w.sub(alignment, 1)), w.sub(0, alignment))),
    w.when(
      w.gtU(bytes, w.sub(global(Global.heapEnd), start)),
      w.when(w.not(growHeap(w.add(w.shrU(bytes, 16), 1))), w.yields(0)),
    ),
    setGlobal(Global.heapTop, w.add(start, bytes)),
    start,
  ];
});

/** Planes that may hold anything, or 0. Those that have never been used lie above the old top of the heap. */
export const takeChunk = define("takeChunk", 1, w.I32, (locals, span) => {
  const [list, chunk] = locals.several(2);
  const room = w.select(w.leU(span, FINE), w.select(span, span, 8), w.shl(1, bitsFor(span)));
  return [
    w.when(w.tee(chunk, w.load(w.tee(list, listOf(span)), FREE_CHUNKS)), [
      w.store(list, FREE_CHUNKS, w.load(chunk)),
      w.yields(chunk),
    ]),
    carve(w.mul(room, planesOf(locals.target)), w.select(w.gtU(span, PAGE_SIZE), 1 << PAGE_BITS, 8)),
  ];
});

function freeingChunk(list: w.Local, chunk: w.Code, span: w.Code): w.Code {
  return [w.store(chunk, 0, w.load(w.tee(list, listOf(span)), FREE_CHUNKS)), w.store(list, FREE_CHUNKS, chunk)];
}

export const freeChunk = define("freeChunk", 2, null, (locals, chunk, span) => freeingChunk(locals.add(), chunk, span));

/** Gives a resident block the state `dirty`, so that its pages will be brought up to date. */
export function dirtying(descriptor: w.Local, state: w.Code): w.Code {
  return [
    w.when(w.not(w.and(stateOf(descriptor), State.listed)), [
      w.store(descriptor, Descriptor.link, global(Global.dirtyList)),
      setGlobal(Global.dirtyList, descriptor),
    ]),
    w.store(descriptor, Descriptor.state, w.or(state, State.dirty | State.listed)),
  ];
}

const costOf = (size: w.Code): w.Code => w.widenU(w.add(size, BLOCK_COST));
const room = (): w.Code => w.i64.load(0, Global.room);
const count = (change: number): w.Code => setGlobal(Global.liveCount, w.add(global(Global.liveCount), change));

/** The descriptor of a new block of at most a page, with indeterminate bytes; or 0, having done nothing. */
export const allocate = define("allocate", 2, w.I32, (locals, origin, size) => {
  const [descriptor, chunk, span, index] = locals.several(4);
  const serial = w.i64.load(0, Global.nextSerial);
  return [
    w.when(w.or(w.not(global(Global.mayAllocate)), w.i64.lt(room(), w.widenU(size))), w.yields(0)),
    w.when(w.not(global(Global.freeDescriptors)), addDescriptors()),
    w.when(w.not(w.tee(descriptor, global(Global.freeDescriptors))), w.yields(0)),
    w.when(w.not(w.tee(chunk, takeChunk(w.tee(span, roundedUp(size))))), w.yields(0)),
    setGlobal(Global.freeDescriptors, baseOf(descriptor)),
    dirtying(descriptor, w.or(w.load(origin, OriginRecord.kind), State.resident | State.usable)),
    w.store(descriptor, Descriptor.base, chunk),
    w.store(descriptor, Descriptor.size, size),
    w.store(descriptor, Descriptor.origin, origin),
    w.store(descriptor, Descriptor.block, descriptor),
    w.i64.store(descriptor, Descriptor.serial, serial),
    w.i64.store(0, Global.nextSerial, w.i64.add(serial, 1n)),
    w.i64.store(0, Global.room, w.i64.sub(room(), costOf(size))),
    count(1),
    w.stepping(index, span, 8, [
      w.i64.store(inPlane(w.add(chunk, index), span, TAGS), 0, everyByte(Tag.unset)),
      w.i64.store(inPlane(w.add(chunk, index), span, STAMPS), 0, 0n),
    ]),
    descriptor,
  ];
});

/** Whether `release` may end a block: the host does not know of it, and nobody must hear. */
export function mayRelease(descriptor: w.Code): w.Code {
  return w.and(
    w.eq(w.and(stateOf(descriptor), State.resident | State.shared), State.resident),
    w.i64.ge(w.i64.load(descriptor, Descriptor.serial), w.i64.load(0, Global.ownFrom)),
  );
}

/** `ending` is the number of the place, or 0 if nothing can refer to the block, whose descriptor is then free at once. */
export const release = define("release", 2, null, (locals, descriptor, ending) => {
  const [list, span] = locals.several(2);
  const listed = w.and(stateOf(descriptor), State.listed);
  return [
    w.set(span, spanOfBlock(descriptor)),
    freeingChunk(list, baseOf(descriptor), span),
    w.i64.store(0, Global.room, w.i64.add(room(), costOf(sizeOf(descriptor)))),
    count(-1),
    w.when(
      ending,
      [
        w.store(
          descriptor,
          Descriptor.state,
          w.and(stateOf(descriptor), ~(State.resident | State.usable | State.dirty)),
        ),
        w.store(descriptor, Descriptor.base, ending),
      ],
      [
        w.store(descriptor, Descriptor.state, w.or(listed, State.free)),
        w.store(descriptor, Descriptor.base, global(Global.freeDescriptors)),
        setGlobal(Global.freeDescriptors, descriptor),
      ],
    ),
  ];
});
