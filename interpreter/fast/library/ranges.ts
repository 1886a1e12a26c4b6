/** Tuned: `touch`, `readString` and `copy` of library-memory.ts. Each finds its bytes, or says that the rule is needed. */
import { PAGE_SIZE } from "../../../memory-model/paged/page.js";
import {
  Claiming,
  Descriptor,
  Global,
  Leniency,
  OriginRecord,
  STAMP_FACTS,
  STAMPS,
  StampFacts,
  State,
  TAGS,
  TRAILING,
} from "../arena/layout.js";
import { dirtying } from "../runtime/heap.js";
import { findCopiedStamps, findStampFacts } from "../runtime/host.js";
import { requireResident } from "../runtime/locating.js";
import { isQuiet } from "../runtime/memos.js";
import {
  baseOf,
  blockOf,
  global,
  inPlane,
  isLenient,
  setGlobal,
  sizeOf,
  spanOfBlock,
  stateOf,
} from "../runtime/pieces.js";
import { erasingStamps, move, moveBytes, unionOf } from "../runtime/planes.js";
import * as w from "../wasm/code.js";
import { define } from "../wasm/functions.js";

/** The descriptor of a block that the library may use with no more ado, or 0. */
export const plainBlock = define("plainBlock", 2, w.I32, (locals, reference, writes) => {
  const [descriptor, state] = locals.several(2);
  return [
    w.set(descriptor, blockOf(reference)),
    requireResident(descriptor, state),
    w.when(
      w.and(state, w.select(writes, State.hasVolatile | State.hasConstant | State.readOnly, State.hasVolatile)),
      w.yields(0),
    ),
    w.when(global(Global.listening), w.when(w.not(isQuiet(descriptor)), w.yields(0))),
    w.when(writes, w.when(w.not(w.and(state, State.dirty)), dirtying(descriptor, state))),
    descriptor,
  ];
});

/** Sets `descriptor` for `size` bytes anywhere in a pointer's block, or else branches to `miss`. */
export function inBlock(
  descriptor: w.Local,
  [reference, offset]: readonly w.Code[],
  size: w.Code,
  writes: boolean,
  miss: w.Label,
): w.Code {
  return [
    w.brIf(miss, w.not(w.tee(descriptor, plainBlock(reference, Number(writes))))),
    w.brIf(miss, w.gt(w.add(offset, size), sizeOf(descriptor))),
  ];
}

/** How far a string function may go from a pointer into this block. */
export function boundOf(site: w.Code, [reference, , , high]: readonly w.Code[], descriptor: w.Code): w.Code {
  return w.select(
    w.select(w.and(reference, TRAILING), isLenient(site, Leniency.trailing), 0),
    sizeOf(descriptor),
    high,
  );
}

/** The length of a string, but at most `limit`, which is not 0; or -1. Leaves its address in `Global.text`. */
export const measure = define("measure", 6, w.I32, (locals, site, ...rest) => {
  const [reference, offset, low, , limit] = rest;
  const [descriptor, text, tags, room, length] = locals.several(5);
  return [
    w.when(w.or(w.not(w.tee(descriptor, plainBlock(reference, 0))), w.lt(offset, low)), w.yields(-1)),
    setGlobal(Global.text, w.tee(text, w.add(baseOf(descriptor), offset))),
    w.set(tags, inPlane(text, spanOfBlock(descriptor), TAGS)),
    w.set(room, w.sub(boundOf(site, rest, descriptor), offset)),
    w.stepping(length, room, 1, [
      w.when(w.load8(w.add(tags, length)), w.yields(-1)),
      w.when(w.not(w.load8(w.add(text, length))), w.yields(length)),
      w.when(w.eq(w.add(length, 1), limit), w.yields(limit)),
    ]),
    -1,
  ];
});

/** Whether `Stamps.copied` leaves these stamps as they are. */
const areCopiedAsTheyAre = define("areCopiedAsTheyAre", 3, w.I32, (locals, stamps, size, isFromStart) => {
  const [at, stamp, facts, end, claim, manner] = locals.several(6);
  const word = locals.add(w.I64);
  const fact = (field: number): w.Code => w.load(facts, STAMP_FACTS + field);
  const changed = w.yields(0);
  const start = w.select(w.and(manner, Claiming.spreads), 0, w.sub(at, fact(StampFacts.offset)));
  const isCopiedWhole = [
    w.set(manner, fact(StampFacts.manner)),
    w.when(w.and(manner, Claiming.needsStart), w.when(w.not(isFromStart), changed)),
    w.when(w.or(w.lt(at, fact(StampFacts.offset)), w.gt(w.add(start, claim), size)), changed),
    w.when(w.eq(size, claim), w.when(w.and(manner, Claiming.hasWholeMember), changed)),
  ];
  const here = w.i64.load(w.add(stamps, at));
  const skippingItsLike = w.when(w.and(w.not(w.remU(8, fact(StampFacts.size))), w.not(claim)), [
    w.set(word, w.i64.mul(w.widenU(stamp), 0x0001000100010001n)),
    w.repeatWhile(w.and(w.le(w.add(at, 8), size), w.i64.eq(here, word)), w.increase(at, 8)),
  ]);
  const scalar = [
    w.set(facts, w.mul(stamp, StampFacts.bytes)),
    w.when(w.not(fact(StampFacts.size)), findStampFacts(stamp)),
    w.when(w.gt(w.tee(end, w.add(at, fact(StampFacts.size))), size), changed),
    w.when(w.tee(claim, fact(StampFacts.claimSize)), isCopiedWhole),
    w.repeatWhile(w.lt(at, end), [w.when(w.ne(w.load16(w.add(stamps, at)), stamp), changed), w.increase(at, 2)]),
    skippingItsLike,
  ];
  return [
    w.repeatWhile(
      w.lt(w.add(at, 1), size),
      w.when(w.tee(stamp, w.load16(w.add(stamps, at))), scalar, w.increase(at, 2)),
    ),
    1,
  ];
});

export const [NO_STAMPS, OTHER_STAMPS] = [0, 1];

/** The address of what `copiedStamps` gives for a copy to allocated storage, or one of those two. */
export const stampsToCopy = define("stampsToCopy", 3, w.I32, (locals, from, offset, size) => {
  const [origin, stamps] = locals.several(2);
  const ofOrigin = w.load(origin, OriginRecord.copiedStamps);
  return [
    w.when(w.and(offset, 1), w.yields(NO_STAMPS)),
    w.when(w.and(stateOf(from), State.laidOut), [
      w.when(w.any(offset, w.ne(size, sizeOf(from)), w.gt(size, PAGE_SIZE)), w.yields(OTHER_STAMPS)),
      w.set(origin, w.load(from, Descriptor.origin)),
      w.when(w.ne(w.load(origin, OriginRecord.copiedSize), size), findCopiedStamps(from)),
      w.yields(w.select(w.eq(w.load(origin, OriginRecord.copiedSize), size), ofOrigin, OTHER_STAMPS)),
    ]),
    w.when(w.not(w.and(stateOf(from), State.stamped)), w.yields(NO_STAMPS)),
    w.set(stamps, inPlane(w.add(baseOf(from), offset), spanOfBlock(from), STAMPS)),
    w.when(w.not(w.load16(stamps)), w.when(w.not(unionOf(stamps, size)), w.yields(NO_STAMPS))),
    w.select(areCopiedAsTheyAre(stamps, size, w.not(offset)), stamps, OTHER_STAMPS),
  ];
});

/** Copies one byte or more between two resident blocks, leaving `stamps`. Yields 0 if it has done nothing. */
export const copyRange = define("copyRange", 6, w.I32, (locals, to, toOffset, from, fromOffset, size, stamps) => {
  const [address, span] = locals.several(2);
  return [
    w.set(address, w.add(baseOf(to), toOffset)),
    w.set(span, spanOfBlock(to)),
    w.when(w.not(moveBytes(address, span, w.add(baseOf(from), fromOffset), spanOfBlock(from), size)), w.yields(0)),
    w.when(w.not(w.and(stateOf(to), State.stamped)), w.yields(1)),
    w.when(w.or(w.eq(stamps, NO_STAMPS), w.and(toOffset, 1)), erasingStamps(address, span, size), [
      move(inPlane(address, span, STAMPS), stamps, w.and(size, ~1)),
      w.when(w.and(size, 1), w.store16(inPlane(w.add(address, w.sub(size, 1)), span, STAMPS), 0, 0)),
    ]),
    1,
  ];
});
