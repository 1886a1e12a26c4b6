/**
 * 7.22.5.1: `bsearch`, which probes the elements that glibc's does. A binary search cannot notice disorder, so
 * afterwards the key is compared with every element of a short array, or with evenly spaced ones of a long array,
 * unless the program could tell that it is.
 */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Bytes, Integer, Value } from "../../../memory-model/values.js";
import { tolerate } from "../../catalogue/index.js";
import { requireNonNull } from "../arguments.js";
import type { Call, Continuation, Transfer } from "../interface.js";
import { type ComparedArray, comparedArray, comparisonType, elementOf, requireUnaltered } from "./comparing.js";

const MOST_REVIEWED = 32;

/** How the key compared with one element: -1, 0 or 1. */
interface Answer {
  readonly index: number;
  readonly order: number;
}

interface Search {
  readonly array: ComparedArray;
  readonly key: Pointer;
  /** The elements that may yet match. The review begins when none is left. */
  readonly low: number;
  readonly high: number;
  readonly found: Pointer;
  readonly reviewed: number;
  readonly answers: readonly Answer[];
}

interface Probe {
  readonly search: Search;
  readonly index: number;
  readonly before: Bytes;
}

const PROBING: Continuation<Probe> = { name: "bsearch", resume: takeAnswer };

export function bsearch(
  call: Call,
  key: Pointer,
  base: Pointer,
  count: Integer,
  size: Integer,
  comparison: Pointer,
): Pointer | Transfer {
  requireNonNull(call, key, "key", "7.22.5p1");
  const array = comparedArray(call, base, count, size, comparison);
  return proceed(call, { array, key, low: 0, high: array.count, found: NULL, reviewed: 0, answers: [] });
}

function proceed(call: Call, search: Search): Pointer | Transfer {
  const { array, low, high, reviewed } = search;
  if (low < high) return probe(call, search, Math.floor((low + high) / 2));
  const samples = Math.min(array.count, MOST_REVIEWED);
  if (reviewed === samples || call.mayHaveEffects(array.comparison)) return search.found;
  return probe(call, search, reviewed === 0 ? 0 : Math.floor((reviewed * (array.count - 1)) / (samples - 1)));
}

function probe(call: Call, search: Search, index: number): Transfer {
  const { array, key } = search;
  const element = elementOf(array, index);
  const state = { search, index, before: call.readBytes(element, array.size) };
  return call.callBack(array.comparison, comparisonType(call), [key, element], PROBING, state);
}

function takeAnswer(call: Call, { search, index, before }: Probe, result: Value): Pointer | Transfer {
  requireUnaltered(call, search.array, index, before);
  const answer = { index, order: Math.sign(result as number) };
  const contradicted = search.answers.find((earlier) => contradicts(earlier, answer));
  if (contradicted) {
    reportContradiction(call, search.array, contradicted, answer);
    return search.found;
  }
  const next = { ...search, answers: [...search.answers, answer] };
  if (search.low >= search.high) return proceed(call, { ...next, reviewed: search.reviewed + 1 });
  if (answer.order < 0) return proceed(call, { ...next, high: index });
  if (answer.order > 0) return proceed(call, { ...next, low: index + 1 });
  return proceed(call, { ...next, high: search.low, found: elementOf(search.array, index) });
}

/** 7.22.5.1p2: along the array, the key can only become smaller by comparison. */
function contradicts(a: Answer, b: Answer): boolean {
  return (a.index - b.index) * (a.order - b.order) > 0;
}

function reportContradiction(call: Call, array: ComparedArray, a: Answer, b: Answer): void {
  const [first, second] = a.index <= b.index ? [a, b] : [b, a];
  tolerate(call, "unsorted-search", { array: call.describe(array.base), first, second });
}
