/** Tuned: the functions of 7.22.3, for a block of at most a page. A site has an origin once the rule has allocated there. */
import { PAGE_SIZE } from "../../../memory-model/paged/page.js";
import { Held, NULL_REFERENCE, SiteRecord, State, TAGS, Tag } from "../arena/layout.js";
import { allocate, mayRelease, release } from "../runtime/heap.js";
import { baseOf, blockOf, inPlane, sizeOf, spanOfBlock, stateOf } from "../runtime/pieces.js";
import { cutsPointer, fillBytes, unionOf } from "../runtime/planes.js";
import * as w from "../wasm/code.js";
import type { Callee } from "../wasm/functions.js";
import { type Tuning, tuned } from "./calling.js";
import { copyRange, NO_STAMPS, OTHER_STAMPS, plainBlock, stampsToCopy } from "./ranges.js";
import { measuring, reading, touching } from "./strings.js";

function allocating({ site, miss }: Tuning, block: w.Local, size: w.Code): w.Code {
  const origin = w.load(site, SiteRecord.origin);
  return [
    w.brIf(miss, w.or(w.not(origin), w.gtU(size, PAGE_SIZE))),
    w.brIf(miss, w.not(w.tee(block, allocate(origin, size)))),
  ];
}

const givesBlock = ({ gives }: Tuning, block: w.Local): w.Code => gives(Held.pointer, block, 0, 0, sizeOf(block));
const releasing = ({ site }: Tuning, block: w.Local): w.Code => release(block, w.load(site, SiteRecord.ending));

function freeable({ miss }: Tuning, block: w.Local, [reference, offset]: readonly w.Code[]): w.Code {
  return [
    w.brIf(miss, w.or(offset, w.not(w.and(stateOf(w.tee(block, blockOf(reference))), State.allocated)))),
    w.brIf(miss, w.not(mayRelease(block))),
  ];
}

const malloc = tuned("malloc", (t) => {
  const block = t.locals.add();
  return [allocating(t, block, t.size(0)), givesBlock(t, block)];
});

const calloc = tuned("calloc", (t) => {
  const [block, span] = t.locals.several(2);
  return [
    w.brIf(t.miss, w.gt(w.or(t.size(0), t.size(1)), 0x7fff)),
    allocating(t, block, w.mul(t.size(0), t.size(1))),
    w.when(w.tee(span, spanOfBlock(block)), w.drop(fillBytes(baseOf(block), span, span, 0, Tag.known, 0))),
    givesBlock(t, block),
  ];
});

const free = tuned("free", (t) => {
  const block = t.locals.add();
  const pointer = t.pointer(0);
  return [
    w.when(w.ne(pointer[0], NULL_REFERENCE), [freeable(t, block, pointer), releasing(t, block)]),
    t.gives(Held.nothing),
  ];
});

const realloc = tuned("realloc", (t) => {
  const [old, block, size, kept, stamps] = t.locals.several(5);
  const pointer = t.pointer(0);
  const [data, span] = [baseOf(old), spanOfBlock(old)];
  return [
    w.set(size, t.size(1)),
    w.when(w.eq(pointer[0], NULL_REFERENCE), [allocating(t, block, size), givesBlock(t, block)]),
    freeable(t, old, pointer),
    w.brIf(
      t.miss,
      w.or(w.not(plainBlock(old, 0)), w.not(w.tee(kept, w.select(w.lt(size, sizeOf(old)), size, sizeOf(old))))),
    ),
    w.brIf(
      t.miss,
      w.or(w.and(unionOf(inPlane(data, span, TAGS), kept), Tag.fragment), cutsPointer(t.locals, data, span, kept)),
    ),
    w.brIf(t.miss, w.eq(w.tee(stamps, stampsToCopy(old, 0, kept)), OTHER_STAMPS)),
    allocating(t, block, size),
    w.drop(copyRange(block, 0, old, 0, kept, stamps)),
    touching(kept, 2),
    releasing(t, old),
    givesBlock(t, block),
  ];
});

const strdup = tuned("strdup", (t) => {
  const [block, length] = t.locals.several(2);
  const string = t.pointer(0);
  const size = w.add(length, 1);
  return [
    measuring(t, length, string),
    allocating(t, block, size),
    w.drop(copyRange(block, 0, blockOf(string[0]), string[1], size, NO_STAMPS)),
    reading(length),
    touching(size, 1),
    givesBlock(t, block),
  ];
});

export const ALLOCATING: Readonly<Record<string, Callee>> = { malloc, calloc, realloc, strdup };
export const FREEING: Readonly<Record<string, Callee>> = { free, realloc };
