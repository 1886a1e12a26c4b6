/**
 * Tuned: `noteAccess`, while there are no other threads. The records of `restrict` are kept in place, as `record` keeps
 * them. A footprint cannot make an access fail, so what belongs in one is logged, and host/listeners.ts hands it over later.
 */
import { MODIFIED } from "../../../semantics/dynamic/objects/restrict.js";
import {
  Descriptor,
  Global,
  HEARD,
  Heard,
  LOG,
  LOG_ENTRIES,
  Logged,
  Manner,
  SiteRecord,
  STAMPS,
  State,
} from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { define } from "../wasm/functions.js";
import { dirtying } from "./heap.js";
import { findRecordings, handOverLog } from "./host.js";
import { FIRST_RECORDING, isQuiet, markingHeard, STRETCH_BITS, wasHeard } from "./memos.js";
import { baseOf, global, inPlane, markCard, setGlobal, sizeOf, spanOfBlock, stateOf } from "./pieces.js";
import { markCards } from "./planes.js";

/** In place of a shadow: there are no more restrictions on the block; or only the rule can tell what they make of an access. */
export const [NO_MORE, FOR_THE_RULE] = [0, 1];
/** In place of a length. */
export const POINTER_USE = -1;

export const log = define("log", 4, null, (locals, site, descriptor, start, length) => {
  const entry = locals.add();
  return [
    w.when(w.eq(global(Global.logged), LOG_ENTRIES * Logged.bytes), handOverLog()),
    setGlobal(Global.logged, w.add(w.tee(entry, global(Global.logged)), Logged.bytes)),
    [site, descriptor, start, length].map((field, index) => w.store(entry, LOG + 4 * index, field)),
  ];
});

/** Yields 0 if the access breaks a promise, or the rule is needed for another reason. */
const recordInShadows = define("recordInShadows", 5, w.I32, (locals, site, reference, descriptor, start, size) => {
  const [key, entry, shadow, flags, forbidden, at, pairs, index, before, stamp] = locals.several(10);
  const isKnown = wasHeard(entry, 0, reference, key, 1);
  const eachNewByte = (body: w.Code): w.Code =>
    w.stepping(index, size, 1, w.when(w.and(flags, w.xor(w.tee(before, w.load8(w.add(at, index))), -1)), body));
  const again = new w.Label();
  return [
    w.when(w.not(w.tee(stamp, w.load(site, SiteRecord.placeStamp))), w.yields(0)),
    w.set(key, FIRST_RECORDING),
    w.openLoop(again),
    w.when(w.not(isKnown), [findRecordings(reference), w.when(w.not(isKnown), w.yields(0))]),
    w.when(w.leU(w.tee(shadow, w.load(entry, HEARD + Heard.shadow)), FOR_THE_RULE), w.yields(w.eq(shadow, NO_MORE))),
    w.set(
      flags,
      w.or(
        w.load(entry, HEARD + Heard.way),
        w.select(w.and(w.load(site, SiteRecord.manner), Manner.writes), MODIFIED, 0),
      ),
    ),
    w.set(forbidden, w.load(entry, HEARD + Heard.forbidden)),
    w.set(pairs, w.add(baseOf(shadow), w.shl(start, 1))),
    w.set(at, w.add(w.add(baseOf(shadow), w.shl(sizeOf(descriptor), 1)), start)),
    w.when(w.not(w.and(stateOf(shadow), State.dirty)), dirtying(shadow, stateOf(shadow))),
    w.when(
      w.gt(size, 16),
      [markCards(at, size), markCards(pairs, w.shl(size, 1))],
      [at, w.add(at, size), pairs, w.add(pairs, w.shl(size, 1))].map(markCard),
    ),
    w.set(pairs, inPlane(pairs, spanOfBlock(shadow), STAMPS)),
    eachNewByte([
      w.when(w.eq(w.and(w.tee(before, w.or(before, flags)), forbidden), forbidden), w.yields(0)),
      w.store8(w.add(at, index), 0, before),
      w.store16(w.add(pairs, w.shl(index, 1)), 0, w.sub(stamp, 1)),
    ]),
    w.increase(key, -1),
    w.br(again),
    w.END,
    w.UNREACHABLE,
  ];
});

/** Whether every listener has heard of an access that has passed its other checks, or has no need to. */
export const isHeard = define("isHeard", 4, w.I32, (locals, site, reference, descriptor, start) => {
  const [size, entry, stretch, mask, isInRun] = locals.several(5);
  const field = (at: number): w.Code => w.load(site, at);
  const inStretch = w.and(start, (1 << STRETCH_BITS) - 1);
  const isOlder = w.i64.lt(w.i64.load(descriptor, Descriptor.serial), w.i64.load(0, Global.ownFrom));
  const isFirstWrite = w.and(
    w.and(field(SiteRecord.manner), Manner.writes),
    w.not(w.and(stateOf(descriptor), State.dirty)),
  );
  const startingRun = (from: w.Code, length: w.Code): w.Code => [
    w.store(site, SiteRecord.heardEpoch, global(Global.listening)),
    w.store(site, SiteRecord.heardReference, reference),
    w.store(site, SiteRecord.heardFrom, from),
    w.store(site, SiteRecord.heardLength, length),
  ];
  const last = field(SiteRecord.logEntry);
  const continuesEntry = w.not(
    w.any(
      w.geU(last, global(Global.logged)),
      w.xor(w.load(last, LOG + Logged.site), site),
      w.xor(w.load(last, LOG + Logged.descriptor), descriptor),
      w.xor(w.add(w.load(last, LOG + Logged.start), w.load(last, LOG + Logged.length)), start),
    ),
  );
  const logging = w.when(
    continuesEntry,
    w.store(last, LOG + Logged.length, w.add(w.load(last, LOG + Logged.length), size)),
    [
      log(site, descriptor, start, size),
      w.store(site, SiteRecord.logEntry, w.sub(global(Global.logged), Logged.bytes)),
    ],
  );
  return [
    w.set(size, field(SiteRecord.size)),
    w.set(stretch, w.shrU(start, STRETCH_BITS)),
    w.when(w.le(w.add(inStretch, size), 1 << STRETCH_BITS), w.set(mask, w.shl(w.shrU(-1, w.sub(32, size)), inStretch))),
    // Among threads, some listeners ask whether a block has been written since the last state.
    w.when(
      w.and(w.ne(mask, 0), w.not(isFirstWrite)),
      w.when(wasHeard(entry, site, reference, stretch, mask), w.yields(1)),
    ),
    w.when(isQuiet(descriptor), [startingRun(0, sizeOf(descriptor)), w.yields(1)]),
    w.when(w.or(w.not(global(Global.hearsItself)), w.and(stateOf(descriptor), State.readOnly)), w.yields(0)),
    w.when(
      global(Global.hasRestrictions),
      w.when(w.not(recordInShadows(site, reference, descriptor, start, size)), w.yields(0)),
    ),
    w.when(isOlder, [logging, markingHeard(entry, site, reference, stretch, mask)]),
    w.set(
      isInRun,
      w.and(
        w.eq(field(SiteRecord.heardEpoch), global(Global.listening)),
        w.eq(field(SiteRecord.heardReference), reference),
      ),
    ),
    w.when(
      w.and(isInRun, w.eq(w.add(field(SiteRecord.heardFrom), field(SiteRecord.heardLength)), start)),
      w.store(site, SiteRecord.heardLength, w.add(field(SiteRecord.heardLength), size)),
      w.when(
        w.and(w.or(w.not(isInRun), w.le(field(SiteRecord.heardLength), size)), w.not(w.and(start, w.sub(size, 1)))),
        startingRun(start, size),
      ),
    ),
    1,
  ];
});
