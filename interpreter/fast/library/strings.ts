/** Tuned: the commonest functions of <string.h>. */
import { FIRST_WINDOW } from "../../../semantics/library/characters.js";
import { FURTHEST, Global, Held, NULL_REFERENCE, State, TAGS, Tag, TRAILING } from "../arena/layout.js";
import { baseOf, global, inPlane, sizeOf, spanOfBlock, spend, stateOf } from "../runtime/pieces.js";
import { fillBytes, unionOf } from "../runtime/planes.js";
import * as w from "../wasm/code.js";
import type { Callee } from "../wasm/functions.js";
import { type Tuning, tuned } from "./calling.js";
import { boundOf, copyRange, inBlock, measure, NO_STAMPS, OTHER_STAMPS, plainBlock, stampsToCopy } from "./ranges.js";

/** What `readString` and `touch` spend. */
export const reading = (length: w.Code): w.Code => spend(w.shrU(length, 3));
export const touching = (size: w.Code, times: number): w.Code => spend(w.mul(w.shrU(size, 5), times));

export function measuring(
  { site, miss }: Tuning,
  length: w.Local,
  string: readonly w.Code[],
  limit: w.Code = FURTHEST,
): w.Code {
  return w.brIf(miss, w.lt(w.tee(length, measure(site, ...string, limit)), 0));
}

const givesNull = ({ gives }: Tuning): w.Code => gives(Held.pointer, NULL_REFERENCE, 0, 0, 0);
const addressIn = (descriptor: w.Code, pointer: readonly w.Code[]): w.Code => w.add(baseOf(descriptor), pointer[1]);

const strlen = tuned("strlen", (t) => {
  const length = t.locals.add();
  const isWide = t.locals.target.pointer.size > 4;
  return [
    measuring(t, length, t.pointer(0)),
    reading(length),
    isWide ? t.gives(Held.uint64, w.widenU(length)) : t.gives(Held.uint32, length),
  ];
});

/** The difference of the first of `count` bytes that differ, or 0. */
function comparing(t: Tuning, left: w.Code, right: w.Code, count: w.Code): w.Code {
  const [index, difference] = t.locals.several(2);
  return [
    w.block((found) =>
      w.stepping(
        index,
        count,
        1,
        w.brIf(found, w.tee(difference, w.sub(w.load8(w.add(left, index)), w.load8(w.add(right, index))))),
      ),
    ),
    t.gives(Held.int32, difference),
  ];
}

function comparison(name: string, limitOf: (t: Tuning) => w.Code): Callee {
  return tuned(name, (t) => {
    const [left, first, second, limit] = t.locals.several(4);
    return [
      w.brIf(t.miss, w.not(w.tee(limit, limitOf(t)))),
      measuring(t, first, t.pointer(0), limit),
      w.set(left, global(Global.text)),
      measuring(t, second, t.pointer(1), limit),
      reading(first),
      reading(second),
      w.when(w.lt(second, first), w.set(first, second)),
      comparing(t, left, global(Global.text), w.add(first, w.lt(first, limit))),
    ];
  });
}

const strcmp = comparison("strcmp", () => FURTHEST);

const memcmp = tuned("memcmp", (t) => {
  const [size, ...blocks] = t.locals.several(3);
  const [left, right] = blocks.map((block, position) => addressIn(block, t.pointer(position)));
  return [
    w.set(size, t.size(2)),
    blocks.map((block, position) => [
      inBlock(block, t.pointer(position), size, false, t.miss),
      w.brIf(t.miss, unionOf(inPlane([left, right][position], spanOfBlock(block), TAGS), size)),
    ]),
    touching(size, 2),
    comparing(t, left, right, size),
  ];
});

const strchr = tuned("strchr", (t) => {
  const [length, index] = t.locals.several(2);
  const [reference, offset, low, high] = t.pointer(0);
  const isIt = w.eq(w.load8(w.add(global(Global.text), index)), w.and(t.argument(1, Held.int32), 0xff));
  return [
    measuring(t, length, t.pointer(0), FIRST_WINDOW),
    w.brIf(t.miss, w.eq(length, FIRST_WINDOW)),
    reading(length),
    w.stepping(
      index,
      w.add(length, 1),
      1,
      w.when(isIt, t.gives(Held.pointer, reference, w.add(offset, index), low, high)),
    ),
    givesNull(t),
  ];
});

/** The rule reads it as strings, so each null ends a run that is paid for by itself. */
const memchr = tuned("memchr", (t) => {
  const [block, text, index, byte, run, cost, at] = t.locals.several(7);
  const array = t.pointer(0);
  const [reference, offset, low, high] = array;
  const endingRun = [w.increase(cost, w.shrU(w.sub(index, run), 3)), w.set(run, w.add(index, 1))];
  const isWhole = w.and(w.not(low), w.eq(high, sizeOf(block)));
  const found = w.when(
    w.or(w.lt(w.tee(at, w.add(offset, index)), high), isWhole),
    t.gives(Held.pointer, reference, at, low, high),
    t.gives(Held.pointer, w.and(reference, ~TRAILING), at, 0, sizeOf(block)),
  );
  return [
    inBlock(block, array, t.size(2), false, t.miss),
    w.set(text, addressIn(block, array)),
    w.stepping(index, t.size(2), 1, [
      w.brIf(t.miss, w.load8(inPlane(w.add(text, index), spanOfBlock(block), TAGS))),
      w.when(w.eq(w.tee(byte, w.load8(w.add(text, index))), w.and(t.argument(1, Held.int32), 0xff)), [
        endingRun,
        spend(cost),
        found,
      ]),
      w.when(w.not(byte), endingRun),
    ]),
    endingRun,
    spend(cost),
    givesNull(t),
  ];
});

function overlap(to: w.Code, target: readonly w.Code[], from: w.Code, source: readonly w.Code[], size: w.Code): w.Code {
  return w.and(w.eq(to, from), w.and(w.lt(target[1], w.add(source[1], size)), w.lt(source[1], w.add(target[1], size))));
}

function copying(name: string, mayOverlap: boolean): Callee {
  return tuned(name, (t) => {
    const [to, from, size, stamps] = t.locals.several(4);
    const [target, source] = [t.pointer(0), t.pointer(1)];
    return [
      w.set(size, t.size(2)),
      inBlock(from, source, size, false, t.miss),
      inBlock(to, target, size, true, t.miss),
      w.when(size, [
        mayOverlap ? null : w.brIf(t.miss, overlap(to, target, from, source, size)),
        w.when(
          w.and(stateOf(to), State.allocated),
          w.brIf(t.miss, w.eq(w.tee(stamps, stampsToCopy(from, source[1], size)), OTHER_STAMPS)),
        ),
        w.brIf(t.miss, w.not(copyRange(to, target[1], from, source[1], size, stamps))),
        touching(size, 2),
      ]),
      t.gives(Held.pointer, ...target),
    ];
  });
}

const strcpy = tuned("strcpy", (t) => {
  const [to, from, length, size] = t.locals.several(4);
  const [target, source] = [t.pointer(0), t.pointer(1)];
  return [
    measuring(t, length, source),
    w.set(from, plainBlock(source[0], 0)),
    inBlock(to, target, w.tee(size, w.add(length, 1)), true, t.miss),
    w.brIf(t.miss, w.or(w.lt(target[1], target[2]), w.gt(w.add(target[1], size), boundOf(t.site, target, to)))),
    w.brIf(t.miss, overlap(to, target, from, source, size)),
    w.brIf(t.miss, w.not(copyRange(to, target[1], from, source[1], size, NO_STAMPS))),
    reading(length),
    touching(size, 1),
    t.gives(Held.pointer, ...target),
  ];
});

const memset = tuned("memset", (t) => {
  const [to, size] = t.locals.several(2);
  const target = t.pointer(0);
  const byte = w.and(t.argument(1, Held.int32), 0xff);
  const filled = fillBytes(
    addressIn(to, target),
    spanOfBlock(to),
    size,
    byte,
    Tag.known,
    w.and(stateOf(to), State.stamped),
  );
  return [
    inBlock(to, target, w.tee(size, t.size(2)), true, t.miss),
    w.when(size, w.brIf(t.miss, w.not(filled))),
    touching(size, 1),
    t.gives(Held.pointer, ...target),
  ];
});

export const STRING_FUNCTIONS: Readonly<Record<string, Callee>> = {
  strlen,
  strcmp,
  strcoll: strcmp,
  strncmp: comparison("strncmp", (t) => t.size(2)),
  memcmp,
  strchr,
  memchr,
  memcpy: copying("memcpy", false),
  memmove: copying("memmove", true),
  strcpy,
  memset,
};
