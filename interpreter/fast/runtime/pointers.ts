/** Tuned: the rules of pointers, for the cases that compiler/pointers.ts does not spell out. */

import {
  BARE_REFERENCE,
  Cell,
  Descriptor,
  Global,
  Held,
  Leniency,
  NULL_REFERENCE,
  State,
  TRAILING,
} from "../arena/layout.js";
import * as w from "../wasm/code.js";
import { define, family } from "../wasm/functions.js";
import { log, POINTER_USE } from "./hearing.js";
import { byRule, refresh } from "./host.js";
import { markingHeard, USE, wasHeard } from "./memos.js";
import { blockOf, global, isLenient, sizeOf, stateOf, storeParts } from "./pieces.js";
import { partsOfResult, storeCell, typesOf } from "./values.js";

export const pointsSomewhere = (reference: w.Code): w.Code => w.gtU(reference, BARE_REFERENCE);
const operand = (position: number): number => Global.operands + position * Cell.bytes;

/** Equivalent to `usePointer`. */
export const use = define("use", 2, null, (locals, site, reference) => {
  const [descriptor, entry] = locals.several(2);
  const ownFrom = w.i64.load(0, Global.ownFrom);
  return [
    w.when(w.not(pointsSomewhere(reference)), w.yields()),
    w.when(w.and(stateOf(w.tee(descriptor, blockOf(reference))), State.stale), refresh(descriptor)),
    w.when(
      w.and(stateOf(descriptor), State.usable),
      [
        w.when(w.i64.ge(w.i64.load(descriptor, Descriptor.serial), ownFrom), w.yields()),
        w.when(wasHeard(entry, site, descriptor, USE, 1), w.yields()),
        w.when(global(Global.hearsItself), [
          log(site, descriptor, 0, POINTER_USE),
          markingHeard(entry, site, descriptor, USE, 1),
          w.yields(),
        ]),
      ],
      w.when(isLenient(site, Leniency.dangling), w.when(w.i64.isZero(ownFrom), w.yields())),
    ),
    storeParts(0, operand(0), [descriptor, 0, 0, 0]),
    byRule(site, Global.operands),
  ];
});

/** Equivalent to `addToPointer`, when the sum is out of bounds. It is left in `Global.result`. The index is of this kind. */
export const addSlowly = family((index: Held) =>
  define("addSlowly", [w.I32, w.I32, w.I32, w.I32, w.I32, w.I64, w.I64], null, (locals, site, ...rest) => {
    const [reference, offset, low, high, count, stride] = rest;
    const [sum, descriptor] = [locals.add(w.I64), locals.add()];
    const isSmall = (number: w.Code): w.Code => w.i64.ltU(w.i64.add(number, 1n << 30n), 1n << 31n);
    return [
      w.block((miss) => [
        w.brIf(miss, w.not(w.and(reference, TRAILING))),
        w.brIf(miss, w.not(isLenient(site, Leniency.trailing))),
        w.brIf(miss, w.not(w.and(w.i64.ltU(count, 1n << 30n), isSmall(stride)))),
        w.brIf(miss, w.not(w.and(stateOf(w.tee(descriptor, blockOf(reference))), State.usable))),
        w.set(sum, w.i64.add(w.widen(offset), w.i64.mul(count, stride))),
        w.brIf(
          miss,
          w.any(w.i64.lt(sum, w.widen(low)), w.i64.le(sum, w.widen(high)), w.i64.gt(sum, w.widen(sizeOf(descriptor)))),
        ),
        storeParts(0, Global.result, [w.xor(reference, TRAILING), w.lowHalf(sum), low, sizeOf(descriptor)]),
        w.yields(),
      ]),
      storeParts(0, operand(0), [reference, offset, low, high]),
      storeCell(0, operand(1), index, [count]),
      storeCell(0, operand(2), Held.int64, [stride]),
      byRule(site, Global.operands),
    ];
  }),
);

export const UNDECIDED = -1;

function byRuleOnBoth(site: w.Code, parts: readonly w.Code[]): w.Code {
  return [
    storeParts(0, operand(0), parts.slice(0, 4)),
    storeParts(0, operand(1), parts.slice(4)),
    byRule(site, Global.operands),
  ];
}

/** Equivalent to `pointersEqual`; `UNDECIDED` where that may choose. */
export const areEqual = define("areEqual", 9, w.I32, (locals, site, ...parts) => {
  const [a, aOffset, aLow, aHigh, b, bOffset, bLow, bHigh] = parts;
  const [left, right] = locals.several(2);
  const mayAdjoin = (end: w.Local, endOffset: w.Local, startOffset: w.Local): w.Code =>
    w.and(w.eq(endOffset, sizeOf(end)), w.not(startOffset));
  return [
    w.when(w.eq(w.tee(left, blockOf(a)), w.tee(right, blockOf(b))), [
      w.when(w.eq(left, BARE_REFERENCE), w.yields(w.and(w.eq(aLow, bLow), w.eq(aHigh, bHigh)))),
      w.yields(w.eq(aOffset, bOffset)),
    ]),
    w.when(w.or(w.eq(left, NULL_REFERENCE), w.eq(right, NULL_REFERENCE)), w.yields(0)),
    w.when(w.or(w.eq(left, BARE_REFERENCE), w.eq(right, BARE_REFERENCE)), [
      // Only a block that the host knows of can have an address.
      w.when(w.not(w.and(w.or(stateOf(left), stateOf(right)), State.shared)), w.yields(0)),
      byRuleOnBoth(site, parts),
      w.yields(global(Global.result + Cell.value)),
    ]),
    w.when(w.eq(aOffset, bOffset), [
      w.when(w.ne(sizeOf(left), sizeOf(right)), w.yields(0)),
      w.yields(w.select(w.and(w.and(stateOf(left), stateOf(right)), State.literal), UNDECIDED, 0)),
    ]),
    w.select(w.or(mayAdjoin(left, aOffset, bOffset), mayAdjoin(right, bOffset, aOffset)), UNDECIDED, 0),
  ];
});

const inOneObject = (a: w.Code, b: w.Code): w.Code => w.and(w.eq(blockOf(a), blockOf(b)), pointsSomewhere(a));

/** Equivalent to `orderPointers`. */
export const order = define("order", 9, w.I32, (_, site, ...parts) => [
  w.when(inOneObject(parts[0], parts[4]), w.yields(w.sub(parts[1], parts[5]))),
  byRuleOnBoth(site, parts),
  global(Global.result + Cell.value),
]);

/** Equivalent to `subtractPointers`, for a `ptrdiff_t` of this kind that has 32 bits or more. */
export const subtract = family((held: Held) =>
  define("subtract", 10, typesOf(held)[0], (locals, site, ...parts) => {
    const [a, aOffset, aLow, aHigh, b, bOffset, bLow, bHigh, stride] = parts;
    const [distance, count] = locals.several(2);
    const overlap = w.any(
      w.and(w.le(aLow, bLow), w.le(bHigh, aHigh)),
      w.and(w.le(bLow, aLow), w.le(aHigh, bHigh)),
      w.and(w.lt(aLow, bHigh), w.lt(bLow, aHigh)),
    );
    return [
      w.when(w.and(inOneObject(a, b), overlap), [
        w.set(count, w.i32.div(w.tee(distance, w.sub(aOffset, bOffset)), stride)),
        w.when(w.eq(w.mul(count, stride), distance), w.yields(typesOf(held)[0] === w.I64 ? w.widen(count) : count)),
      ]),
      storeCell(0, operand(2), Held.int32, [stride]),
      byRuleOnBoth(site, parts.slice(0, 8)),
      partsOfResult(held),
    ];
  }),
);

/** Applies the site's rule to operands of these kinds. A result of several parts stays in `Global.result`. */
export const computeByRule = family(([result, ...kinds]: readonly Held[]) => {
  const yielded = typesOf(result);
  return define(
    "computeByRule",
    [w.I32, ...kinds.flatMap(typesOf)],
    yielded.length === 1 ? yielded[0] : null,
    (_, site, ...parts) => [
      kinds.map((held, position) => storeCell(0, operand(position), held, parts.splice(0, typesOf(held).length))),
      byRule(site, Global.operands),
      yielded.length === 1 ? partsOfResult(result) : null,
    ],
  );
});
