/**
 * Tuned: `reach`, `checkLvalue`, `checkWritable`, `noteAccess` and `checkStamps`, for any access. It lets pass only what
 * the rule has let pass at the same site, and leaves in the site what the quick test of accesses.ts needs to do so too.
 */

import {
  Descriptor,
  Global,
  KIND,
  Leniency,
  Manner,
  OriginRecord,
  PASSED_STAMPS,
  Passed,
  SiteRecord,
  STAMPS,
  State,
  TRAILING,
} from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { define } from "../wasm/functions.js";
import { dirtying } from "./heap.js";
import { isHeard } from "./hearing.js";
import { refresh } from "./host.js";
import { findPassed, hasPassed, STAMP_KEYS } from "./memos.js";
import { baseOf, blockOf, global, inPlane, isLenient, setGlobal, sizeOf, spanOfBlock, stateOf } from "./pieces.js";

/** The bits of a block's state that a site's key has. */
export const keyBits = (writes: boolean): number => KIND | State.resident | (writes ? State.dirty : 0);

/** Sets `state`, and yields 0 from the function unless the block is resident or can be made so. */
export function requireResident(descriptor: w.Local, state: w.Local): w.Code {
  return w.when(w.not(w.and(w.tee(state, stateOf(descriptor)), State.resident)), [
    w.when(w.and(state, State.stale), refresh(descriptor)),
    w.when(w.not(w.and(w.tee(state, stateOf(descriptor)), State.resident)), w.yields(0)),
  ]);
}

/** The address of the data of an access, with its span in `Global.span`; or 0 if the rule must be asked. */
export const locate = define("locate", 5, w.I32, (locals, site, reference, offset, low, high) => {
  const [descriptor, state, start, size, manner, key, entry, within, address, grid] = locals.several(10);
  const decline = w.yields(0);
  const field = (at: number): w.Code => w.load(site, at);
  const origin = (at: number): w.Code => w.load(w.load(descriptor, Descriptor.origin), at);
  const end = w.add(start, size);
  const isMisaligned = w.and(w.or(offset, origin(OriginRecord.alignment)), field(SiteRecord.misaligning));
  const passes = (record: w.Code, from: number, length: number): w.Code =>
    w.ltU(w.sub(within, w.load(record, from)), w.load(record, length));
  const entryFor = (second: w.Code): w.Code =>
    w.load(w.tee(entry, findPassed(site, w.and(state, KIND), second)), Passed.site);
  const [from, length] = [w.load(entry, Passed.from), w.load(entry, Passed.length)];
  const stride = origin(OriginRecord.stride);
  const isCovered = w.and(passes(entry, Passed.from, Passed.length), w.not(w.and(w.sub(within, from), grid)));
  // The quick test takes each multiple of the size for the start of a scalar.
  const suitsQuickTest = w.any(w.not(w.and(w.or(from, stride), grid)), w.eq(length, 1), w.eq(stride, 1));
  return [
    w.set(descriptor, blockOf(reference)),
    requireResident(descriptor, state),
    w.set(start, w.add(offset, field(SiteRecord.offset))),
    w.set(size, field(SiteRecord.size)),
    w.set(manner, field(SiteRecord.manner)),
    w.when(w.lt(start, low), decline),
    w.when(w.gt(end, high), [
      w.when(w.not(w.and(reference, TRAILING)), decline),
      w.when(w.or(w.not(isLenient(site, Leniency.trailing)), w.gt(end, sizeOf(descriptor))), decline),
    ]),
    w.set(key, w.or(w.and(state, keyBits(false)), w.select(w.and(manner, Manner.writes), State.dirty, 0))),
    w.when(isMisaligned, w.when(w.not(isLenient(site, Leniency.misaligned)), decline)),
    w.when(w.and(manner, Manner.claimsScalar), w.when(w.and(state, State.declared), w.set(grid, w.sub(size, 1)))),
    w.block((suits) => [
      w.when(w.and(w.eq(key, field(SiteRecord.key)), w.not(w.and(offset, grid))), [
        w.brIf(suits, w.eq(field(SiteRecord.length), -1)),
        w.set(within, w.remU(offset, stride)),
        w.brIf(suits, passes(site, SiteRecord.from, SiteRecord.length)),
      ]),
      w.set(within, w.remU(offset, stride)),
      // An entry is for all the offsets, for those around the latest to pass, or for those around this one.
      w.block((found) => [
        [-1n, 0n].map((second) => w.when(entryFor(second), w.brIf(found, isCovered))),
        w.when(w.not(entryFor(w.widenU(w.add(within, 1)))), decline),
      ]),
      w.brIf(suits, w.not(suitsQuickTest)),
      w.store(site, SiteRecord.key, key),
      w.store(site, SiteRecord.from, from),
      w.store(site, SiteRecord.length, length),
      w.store(site, SiteRecord.stride, stride),
    ]),
    setGlobal(Global.span, spanOfBlock(descriptor)),
    w.set(address, w.add(start, baseOf(descriptor))),
    w.when(
      w.and(manner, Manner.heedsStamps),
      w.when(w.and(state, State.stamped), w.when(w.not(stampsPass(site, address, state)), decline)),
    ),
    w.when(global(Global.listening), w.when(w.not(isHeard(site, reference, descriptor, start)), decline)),
    w.when(
      w.and(manner, Manner.writes),
      w.when(w.not(w.and(state, State.dirty)), dirtying(descriptor, stateOf(descriptor))),
    ),
    address,
  ];
});

const stampsPass = define("stampsPass", 3, w.I32, (locals, site, address, state) => {
  const [stamps, size, index, stamp, passed, entry] = locals.several(6);
  const word = locals.add(w.I64);
  const isDeclared = w.and(state, State.declared);
  const manner = w.load(site, SiteRecord.manner);
  const rest = w.sub(w.and(size, ~1), index);
  const ofRecord = [
    w.when(w.and(address, 1), w.yields(1)),
    w.stepping(index, w.and(size, ~1), 8, [
      w.set(word, w.i64.load(w.add(stamps, index))),
      w.when(w.lt(rest, 8), w.set(word, w.i64.and(word, w.i64.shrU(-1n, w.widenU(w.sub(64, w.shl(rest, 3))))))),
      w.when(
        w.not(w.i64.isZero(word)),
        w.when(w.not(hasPassed(site, w.or(index, w.select(isDeclared, 2, 1)), word)), w.yields(0)),
      ),
    ]),
    w.yields(1),
  ];
  return [
    w.set(stamps, inPlane(w.and(address, ~1), global(Global.span), STAMPS)),
    w.set(size, w.load(site, SiteRecord.size)),
    w.when(w.and(manner, Manner.isRecord), ofRecord),
    w.when(w.and(address, 1), [
      w.when(w.and(w.gt(size, 1), w.not(w.and(manner, Manner.isBitField))), w.yields(1)),
      w.increase(size, 1),
    ]),
    w.stepping(index, size, 2, [
      w.set(stamp, w.load16(w.add(stamps, index))),
      w.when(w.and(w.ne(stamp, passed), w.ne(stamp, 0)), [
        w.when(w.ne(w.load16(passedAt(site, stamp), SiteRecord.passed), stamp), [
          w.set(entry, findPassed(site, w.select(isDeclared, STAMP_KEYS[1], STAMP_KEYS[0]), w.widenU(stamp))),
          w.when(w.not(w.load(entry, Passed.site)), w.yields(0)),
          // The site's own list serves for every kind of block.
          w.when(w.load(entry, Passed.from), w.store16(passedAt(site, stamp), SiteRecord.passed, stamp)),
        ]),
        w.set(passed, stamp),
      ]),
    ]),
    1,
  ];
});

export function passedAt(site: w.Code, stamp: w.Code): w.Code {
  return w.add(site, w.shl(w.and(stamp, PASSED_STAMPS - 1), 1));
}
