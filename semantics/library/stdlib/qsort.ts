/**
 * 7.22.5.2: `qsort`, as glibc's stable top-down merge sort. It orders the indices of the elements, so the comparison
 * function always sees the array itself (7.22.5p2), and moves the elements once, at the end.
 *
 * To find a contradiction (7.22.5p4), it afterwards compares each two neighbours, and the two ends, both ways round.
 * When the program could tell that it does, it only checks the answers that the sort needed against one another.
 */
import { cons, itemsOf, type List } from "../../../memory-model/list.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Bytes, Integer, Value } from "../../../memory-model/values.js";
import type { Call, Continuation, Transfer } from "../interface.js";
import {
  type ComparedArray,
  comparedArray,
  comparisonType,
  elementOf,
  reportInconsistency,
  requireUnaltered,
} from "./comparing.js";

/** Indices of elements, in sorted order. */
type Run = readonly number[];

interface Sort {
  readonly array: ComparedArray;
  readonly before: Bytes;
  /** The last argument of `qsort_r`. */
  readonly context: Pointer | null;
  /** Whether the comparison function has effects, and if so its answers, the latest first. */
  readonly isObserved: boolean;
  readonly answers: List<Answer>;
}

/** How element `a` compared with element `b`: -1, 0 or 1. */
interface Answer {
  readonly a: number;
  readonly b: number;
  readonly order: number;
}

/** The answers are part of the state, so they are kept only for an array of at most this many elements. */
const MOST_RECORDED = 1000;

/** The ranges that enclose the one being sorted, innermost first. `left` is null until the left half is sorted. */
interface Enclosing {
  readonly middle: number;
  readonly end: number;
  readonly left: Run | null;
  readonly outer: Enclosing | null;
}

interface Merge {
  readonly sort: Sort;
  readonly enclosing: Enclosing | null;
  readonly left: Run;
  readonly right: Run;
  readonly takenFromLeft: number;
  readonly takenFromRight: number;
  /** The latest first. */
  readonly merged: List<number>;
}

interface Review {
  readonly sort: Sort;
  readonly sorted: Run;
  readonly pair: number;
  /** How the pair compared in its sorted order, once that is known. */
  readonly forward: number | null;
}

const MERGING: Continuation<Merge> = { name: "qsort", resume: takeLesser };
const REVIEWING: Continuation<Review> = { name: "qsort review", resume: review };

export function qsort(
  call: Call,
  base: Pointer,
  count: Integer,
  size: Integer,
  comparison: Pointer,
  context?: Pointer,
): Transfer | undefined {
  const array = comparedArray(call, base, count, size, comparison);
  if (array.count < 2 || array.size === 0) return undefined;
  call.check(base, array.count * array.size, "write");
  const before = call.readBytes(base, array.count * array.size);
  const sort = { array, before, context: context ?? null, isObserved: call.mayHaveEffects(comparison), answers: null };
  return sortRange(call, sort, 0, array.count, null);
}

function compare<State>(
  call: Call,
  sort: Sort,
  a: number,
  b: number,
  next: Continuation<State>,
  state: State,
): Transfer {
  const values = [elementOf(sort.array, a), elementOf(sort.array, b)];
  if (sort.context) values.push(sort.context);
  return call.callBack(sort.array.comparison, comparisonType(call), values, next, state);
}

function sortRange(call: Call, sort: Sort, start: number, end: number, outer: Enclosing | null): Transfer | undefined {
  if (end - start === 1) return afterRange(call, sort, [start], outer);
  const middle = start + Math.floor((end - start) / 2);
  return sortRange(call, sort, start, middle, { middle, end, left: null, outer });
}

function afterRange(call: Call, sort: Sort, run: Run, enclosing: Enclosing | null): Transfer | undefined {
  if (!enclosing && !sort.isObserved) return compareUnderReview(call, { sort, sorted: run, pair: 0, forward: null });
  if (!enclosing) return finish(call, sort, run);
  const { middle, end, left, outer } = enclosing;
  if (!left) return sortRange(call, sort, middle, end, { middle, end, left: run, outer });
  return compareHeads(call, {
    sort,
    enclosing: outer,
    left,
    right: run,
    takenFromLeft: 0,
    takenFromRight: 0,
    merged: null,
  });
}

function compareHeads(call: Call, merge: Merge): Transfer | undefined {
  const { sort, left, right, takenFromLeft, takenFromRight } = merge;
  if (takenFromLeft < left.length && takenFromRight < right.length)
    return compare(call, sort, left[takenFromLeft], right[takenFromRight], MERGING, merge);
  const whole = itemsOf(merge.merged).reverse();
  for (let position = takenFromLeft; position < left.length; position++) whole.push(left[position]);
  for (let position = takenFromRight; position < right.length; position++) whole.push(right[position]);
  return afterRange(call, sort, whole, merge.enclosing);
}

function takeLesser(call: Call, merge: Merge, order: Value): Transfer | undefined {
  const { enclosing, left, right, takenFromLeft, takenFromRight, merged } = merge;
  let { sort } = merge;
  if (sort.isObserved && sort.array.count <= MOST_RECORDED) {
    const answer = { a: left[takenFromLeft], b: right[takenFromRight], order: Math.sign(order as number) };
    sort = { ...sort, answers: cons(answer, sort.answers) };
  }
  const fromLeft = (order as number) <= 0;
  return compareHeads(call, {
    sort,
    enclosing,
    left,
    right,
    takenFromLeft: takenFromLeft + (fromLeft ? 1 : 0),
    takenFromRight: takenFromRight + (fromLeft ? 0 : 1),
    merged: cons(fromLeft ? left[takenFromLeft] : right[takenFromRight], merged),
  });
}

/** Each element with the next, and last of all the first element with the last. */
function pairOf({ sorted, pair }: Review): [number, number] {
  return pair + 1 < sorted.length ? [sorted[pair], sorted[pair + 1]] : [sorted[0], sorted[pair]];
}

function compareUnderReview(call: Call, state: Review): Transfer {
  const [earlier, later] = pairOf(state);
  return state.forward === null
    ? compare(call, state.sort, earlier, later, REVIEWING, state)
    : compare(call, state.sort, later, earlier, REVIEWING, state);
}

function review(call: Call, state: Review, result: Value): Transfer | undefined {
  const { sort, sorted, pair, forward } = state;
  const order = Math.sign(result as number);
  if (forward === null) return compareUnderReview(call, { sort, sorted, pair, forward: order });
  const isConsistent = forward <= 0 && forward + order === 0;
  if (isConsistent && pair + 1 < sorted.length)
    return compareUnderReview(call, { sort, sorted, pair: pair + 1, forward: null });
  if (!isConsistent) {
    const [a, b] = pairOf(state);
    const against = forward + order === 0 ? "sorted-order" : { reverse: order };
    reportInconsistency(call, sort.array, { a, b, order: forward, against });
  }
  return finish(call, sort, sorted);
}

/**
 * The answers put no element of `sorted` above the next. So when two are equal, so are all those between them, and
 * the answers agree exactly when none tells apart two elements of a stretch that equalities cover.
 */
function checkAnswers(call: Call, array: ComparedArray, answers: readonly Answer[], sorted: Run): void {
  const rank: number[] = new Array(sorted.length);
  for (const [position, element] of sorted.entries()) rank[element] = position;
  const equalUpTo = sorted.map((_, position) => position);
  for (const { a, b, order } of answers) if (order === 0) equalUpTo[rank[a]] = Math.max(equalUpTo[rank[a]], rank[b]);
  const stretch: number[] = [];
  for (let position = 0, end = -1; position < sorted.length; position++) {
    stretch.push(position > end ? position : stretch[position - 1]);
    end = Math.max(end, equalUpTo[position]);
  }
  const odd = answers.find(({ a, b, order }) => order !== 0 && stretch[rank[a]] === stretch[rank[b]]);
  if (odd) reportInconsistency(call, array, { ...odd, against: "equalities" });
}

function finish(call: Call, { array, before, answers }: Sort, sorted: Run): undefined {
  requireUnaltered(call, array, 0, before);
  if (answers) checkAnswers(call, array, itemsOf(answers), sorted);
  const { base, count, size } = array;
  const original = call.allocate("allocated", count * size);
  call.copy(original, base, count * size);
  sorted.forEach((from, to) => {
    if (from !== to) call.copy(elementOf(array, to), original.plus(from * size), size);
  });
  call.release(original.block);
}
