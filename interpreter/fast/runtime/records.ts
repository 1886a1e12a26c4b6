/** Tuned: `loadAggregate` and `storeAggregate`. A struct is never made a value: it goes from one set of planes to another. */
import {
  CARRIED,
  Cell,
  Global,
  Held,
  Manner,
  planesOf,
  SiteRecord,
  SPARE,
  STAMPS,
  State,
  TAGS,
  Tag,
} from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { define } from "../wasm/functions.js";
import { byRule, findCarried } from "./host.js";
import { locate } from "./locating.js";
import { blockOf, global, inPlane, roundedUp, setGlobal, spend, stateOf, storeParts } from "./pieces.js";
import { cutsPointer, erasingStamps, move, moveBytes, unionOf } from "./planes.js";
import { storeCell } from "./values.js";

/** Yields the address of the struct and leaves its span in `Global.span`. It stays there only until the next effect. */
export const loadRecord = define("loadRecord", 5, w.I32, (locals, site, ...pointer) => {
  const [address, size] = locals.several(2);
  const span = global(Global.span);
  const tags = unionOf(inPlane(address, span, TAGS), size);
  return [
    w.set(size, w.load(site, SiteRecord.size)),
    w.block((miss) => [
      w.brIf(miss, w.not(w.tee(address, locate(site, ...pointer)))),
      w.when(w.and(w.or(address, size), 7), [
        w.brIf(miss, w.or(w.and(tags, Tag.fragment), cutsPointer(locals, address, span, size))),
        w.when(w.and(address, locals.target.pointer.size - 1), w.brIf(miss, w.and(tags, Tag.pointer))),
        w.when(w.and(address, 1), w.brIf(miss, w.and(stateOf(blockOf(pointer[0])), State.stamped))),
      ]),
      spend(w.shrU(size, 4)),
      w.yields(address),
    ]),
    storeParts(0, Global.operands, pointer),
    byRule(site, Global.operands),
    setGlobal(Global.span, global(Global.result + Cell.span)),
    global(Global.result + Cell.value),
  ];
});

/** Copies a struct to planes of its own, which start at a multiple of 8. Yields 0 if it has a fragment of a pointer. */
export const keepRecord = define("keepRecord", 4, w.I32, (locals, to, from, fromSpan, size) => {
  const [span, index] = locals.several(2);
  const tags = locals.add(w.I64);
  const word = (plane: number): w.Code => w.i64.load(inPlane(w.add(from, index), fromSpan, plane));
  const planes = Array.from({ length: planesOf(locals.target) }, (_, plane) => plane);
  return [
    w.set(span, roundedUp(size)),
    w.stepping(index, span, 8, [
      w.set(tags, w.i64.or(tags, word(TAGS))),
      planes.map((plane) => w.i64.store(inPlane(w.add(to, index), span, plane), 0, word(plane))),
    ]),
    w.when(w.i64.isZero(w.i64.and(tags, 0x0101010101010101n * BigInt(Tag.fragment))), w.yields(1)),
    w.not(w.and(unionOf(inPlane(from, fromSpan, TAGS), size), Tag.fragment)),
  ];
});

/** A list of padding has a word for each byte: its offset, and above that the bits that are kept. It ends in -1. */
export const KEPT_SHIFT = 16;

export const storeRecord = define("storeRecord", 7, null, (locals, site, ...rest) => {
  const [from, fromSpan] = rest.slice(4);
  const pointer = rest.slice(0, 4);
  const [to, span, size, list, entry, at, index, stamp, layout, kept] = locals.several(10);
  const eachPadding = (body: w.Code): w.Code => [
    w.set(list, w.load(site, SiteRecord.padding)),
    w.repeatWhile(w.ge(w.tee(entry, w.load(list)), 0), [body, w.increase(list, 4)]),
  ];
  const offset = w.and(entry, (1 << KEPT_SHIFT) - 1);
  const tag = w.load8(inPlane(at, span, TAGS));
  const withoutPadding = eachPadding([
    w.set(at, w.add(to, offset)),
    w.set(kept, w.shrU(entry, KEPT_SHIFT)),
    w.when(w.eq(tag, Tag.unset), w.set(kept, 0)),
    w.when(w.eq(tag, Tag.partial), w.set(kept, w.and(kept, w.load8(inPlane(at, span, SPARE))))),
    w.store8(inPlane(at, span, TAGS), 0, w.select(kept, Tag.partial, Tag.unset)),
    w.when(kept, [w.store8(inPlane(at, span, SPARE), 0, kept), w.store8(at, 0, w.and(w.load8(at), kept))]),
  ]);
  const carried = w.load(w.shl(stamp, 2), CARRIED);
  const withActiveMembers = w.stepping(index, w.and(size, ~1), 2, [
    w.when(w.not(w.tee(stamp, w.load16(w.add(layout, index)))), [
      w.when(w.tee(stamp, w.load16(inPlane(w.add(from, index), fromSpan, STAMPS))), [
        w.when(w.not(carried), findCarried(stamp)),
        w.set(stamp, w.sub(carried, 1)),
      ]),
    ]),
    w.store16(inPlane(w.add(to, index), span, STAMPS), 0, stamp),
  ]);
  const restamping = w.when(
    w.or(w.and(to, 1), w.not(w.tee(layout, w.load(site, SiteRecord.layout)))),
    erasingStamps(to, span, size),
    [
      w.when(
        w.and(w.load(site, SiteRecord.manner), Manner.hasUnion),
        withActiveMembers,
        move(inPlane(to, span, STAMPS), layout, w.and(size, ~1)),
      ),
      w.when(w.and(size, 1), w.store16(inPlane(w.add(to, w.sub(size, 1)), span, STAMPS), 0, 0)),
    ],
  );
  return [
    w.set(size, w.load(site, SiteRecord.size)),
    w.block((miss) => [
      w.brIf(miss, w.not(w.tee(to, locate(site, ...pointer)))),
      w.set(span, global(Global.span)),
      w.when(w.ne(to, from), w.brIf(miss, w.ltU(w.add(w.sub(to, from), size), w.shl(size, 1)))),
      eachPadding(w.brIf(miss, w.and(w.load8(inPlane(w.add(from, offset), fromSpan, TAGS)), Tag.pointer))),
      w.brIf(miss, w.not(moveBytes(to, span, from, fromSpan, size))),
      withoutPadding,
      w.when(w.and(stateOf(blockOf(pointer[0])), State.stamped), restamping),
      w.yields(),
    ]),
    storeParts(0, Global.operands, pointer),
    storeCell(0, Global.operands + Cell.bytes, Held.record, [from, fromSpan, size]),
    byRule(site, Global.operands),
  ];
});
