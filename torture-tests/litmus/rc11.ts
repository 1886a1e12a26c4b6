/**
 * RC11 by brute force, from the definitions in section 3 of Lahav, Vafeiadis, Kang, Hur and Dreyer, "Repairing
 * Sequential Consistency in C/C++11" (PLDI 2017). It shares nothing with the product's model, which it is there to check.
 */
import { type Instruction, instructionsOf, type Litmus, LOCATIONS, type Order, reads } from "../generators/litmus.js";

interface Event {
  readonly type: "R" | "W" | "F";
  /** -1 for a fence. */
  readonly location: number;
  /** Null for an initial write. */
  readonly instruction: Instruction | null;
  /** The threads of one relay have one `thread`, and are told apart by their `leg`. */
  readonly thread: number;
  readonly leg: number;
  readonly order: Order;
}

/** For each event, the set of those that it is related to, as bits. */
type Relation = readonly number[];

const MOST_EVENTS = 32;

const has = (relation: Relation, a: number, b: number): boolean => ((relation[a] >> b) & 1) === 1;
const union = (...all: Relation[]): Relation => all.reduce((r, s) => r.map((row, a) => row | s[a]));
const intersection = (r: Relation, s: Relation): Relation => r.map((row, a) => row & s[a]);
const optional = (r: Relation): Relation => r.map((row, a) => row | (1 << a));
const image = (set: number, r: Relation): number => r.reduce((sum, row, a) => ((set >> a) & 1 ? sum | row : sum), 0);
const sequence = (...all: Relation[]): Relation => all.reduce((r, s) => r.map((row) => row && image(row, s)));
const inverse = (r: Relation): Relation => r.map((_, b) => r.reduce((set, row, a) => set | (((row >> b) & 1) << a), 0));
const isIrreflexive = (r: Relation): boolean => r.every((_, a) => !has(r, a, a));

function closure(r: Relation): Relation {
  const rows = [...r];
  for (let via = 0; via < rows.length; via++)
    for (let a = 0; a < rows.length; a++) if (has(rows, a, via)) rows[a] |= rows[via];
  return rows;
}

function relating(events: readonly Event[], holds: (a: number, b: number) => boolean): Relation {
  return events.map((_, a) => events.reduce((set, _event, b) => (holds(a, b) ? set | (1 << b) : set), 0));
}

const releases = ({ type, order }: Event): boolean => type !== "R" && order !== "relaxed" && order !== "acquire";
const acquires = ({ type, order }: Event): boolean => type !== "W" && order !== "relaxed" && order !== "release";

/** Definition 1. Adding edges to `rf` never makes an execution consistent, so a partial one may be asked about. */
function consistencyOf(events: readonly Event[]): (rf: Relation, mo: Relation) => boolean {
  const only = (holds: (event: Event) => boolean): Relation => events.map((event, a) => (holds(event) ? 1 << a : 0));
  const sb = relating(
    events,
    (a, b) => a < b && events[b].thread >= 0 && [-1, events[b].thread].includes(events[a].thread),
  );
  // Joining a thread and starting the next orders them, but does not make them one thread for fences and release sequences.
  const inThread = intersection(
    sb,
    relating(events, (a, b) => events[a].leg === events[b].leg),
  );
  const loc = relating(events, (a, b) => events[a].location >= 0 && events[a].location === events[b].location);
  const rmw = relating(
    events,
    (a, b) => b === a + 1 && events[b].type === "W" && !!events[b].instruction && reads(events[b].instruction),
  );
  const sbElsewhere = sb.map((row, a) => row & ~loc[a]);
  const [W, F] = [only(({ type }) => type === "W"), only(({ type }) => type === "F")];
  const SC = only(({ order }) => order === "seq_cst");
  const scFences = intersection(SC, F);
  const releaseSide = sequence(only(releases), optional(sequence(F, inThread)));
  const acquireSide = sequence(optional(sequence(inThread, F)), only(acquires));
  const laterInThread = sequence(W, optional(intersection(inThread, loc)), W);
  return (rf, mo) => {
    const rb = sequence(inverse(rf), mo);
    if (intersection(rmw, sequence(rb, mo)).some(Boolean)) return false;
    if (!isIrreflexive(closure(union(sb, rf)))) return false;
    const eco = closure(union(rf, mo, rb));
    const rs = sequence(laterInThread, optional(closure(sequence(rf, rmw))));
    const hb = closure(union(sb, sequence(releaseSide, rs, rf, acquireSide)));
    if (!isIrreflexive(sequence(hb, optional(eco)))) return false;
    const scb = union(sb, sequence(sbElsewhere, hb, sbElsewhere), intersection(hb, loc), mo, rb);
    const pscBase = sequence(
      union(SC, sequence(scFences, optional(hb))),
      scb,
      union(SC, sequence(optional(hb), scFences)),
    );
    const pscFences = sequence(scFences, union(hb, sequence(hb, eco, hb)), scFences);
    return isIrreflexive(closure(union(pscBase, pscFences)));
  };
}

/** A read-modify-write is a read and then a write; a compare-exchange in `failing` is only a read. */
function eventsOf({ threads }: Litmus, failing: ReadonlySet<Instruction>): Event[] {
  const initial = LOCATIONS.map(
    (_, location): Event => ({ type: "W", location, instruction: null, thread: -1, leg: 0, order: "relaxed" }),
  );
  const rest = threads.flatMap((instructions, thread) =>
    instructions.flatMap((instruction, index): Event[] => {
      const leg = instructions.slice(0, index).filter((earlier) => earlier.kind === "relay").length;
      const { kind, location, order, failure } = instruction;
      const event = { location, instruction, thread, leg, order };
      // The join and the creation of a relay are events at no location, as relaxed fences are.
      const fence: Event = { ...event, type: "F", location: -1 };
      if (kind === "fence" || kind === "relay") return kind === "fence" ? [fence] : [fence, fence];
      if (failing.has(instruction)) return [{ ...event, type: "R", order: failure as Order }];
      const types = kind === "load" ? (["R"] as const) : kind === "store" ? (["W"] as const) : (["R", "W"] as const);
      return types.map((type) => ({ ...event, type }));
    }),
  );
  if (initial.length + rest.length > MOST_EVENTS) throw new RangeError("the test has too many events");
  return [...initial, ...rest];
}

function product<T>(choices: readonly (readonly T[])[]): T[][] {
  return choices.reduce<T[][]>((all, each) => all.flatMap((start) => each.map((next) => [...start, next])), [[]]);
}

/** The orders of some writes that keep those of each thread in theirs, as coherence demands. */
function interleavings(events: readonly Event[], writes: readonly number[]): number[][] {
  if (writes.length === 0) return [[]];
  const firsts = writes.filter((write) => writes.find((it) => events[it].thread === events[write].thread) === write);
  return firsts.flatMap((first) =>
    interleavings(
      events,
      writes.filter((it) => it !== first),
    ).map((rest) => [first, ...rest]),
  );
}

function* outcomesWith(test: Litmus, failing: ReadonlySet<Instruction>): Generator<string> {
  const events = eventsOf(test, failing);
  const isConsistent = consistencyOf(events);
  const ofType = (type: Event["type"]): number[] =>
    events.flatMap((event, index) => (event.type === type ? [index] : []));
  const loads = ofType("R");
  const writes = LOCATIONS.map((_, location) => ofType("W").filter((write) => events[write].location === location));

  /** Every consistent way to give a write to each load that has none yet. */
  function* completions(sources: readonly number[], mo: Relation): Generator<readonly number[]> {
    const rf = events.map(() => 0);
    for (const [index, source] of sources.entries()) rf[source] |= 1 << loads[index];
    if (!isConsistent(rf, mo)) return;
    if (sources.length === loads.length) yield sources;
    else
      for (const write of writes[events[loads[sources.length]].location]) yield* completions([...sources, write], mo);
  }

  const orders = writes.map(([initial, ...rest]) => interleavings(events, rest).map((order) => [initial, ...order]));
  for (const chains of product(orders)) {
    const position = (event: number): number => chains[events[event].location]?.indexOf(event) ?? -1;
    const mo = relating(
      events,
      (a, b) => events[a].location === events[b].location && position(a) >= 0 && position(a) < position(b),
    );
    for (const sources of completions([], mo)) {
      const value = (event: number): number => {
        const { type, instruction } = events[event];
        if (type === "R") return value(sources[loads.indexOf(event)]);
        return (instruction?.value ?? 0) + (instruction?.kind === "add" ? value(event - 1) : 0);
      };
      const comparesAsAssumed = (load: number): boolean => {
        const instruction = events[load].instruction as Instruction;
        return instruction.kind !== "compare" || (value(load) !== instruction.expected) === failing.has(instruction);
      };
      if (loads.every(comparesAsAssumed))
        yield [...loads, ...chains.slice(test.frees ? 1 : 0).map((chain) => chain[chain.length - 1])]
          .map(value)
          .join(" ");
    }
  }
}

/** What the program that `litmusText` makes of a test may print, sorted. */
export function rc11Outcomes(test: Litmus): string[] {
  const distinct = instructionsOf(test).map((thread) => thread.map((instruction) => ({ ...instruction })));
  const comparisons = distinct.flat().filter(({ kind }) => kind === "compare");
  const failures = product(comparisons.map((instruction) => [[], [instruction]]));
  return [
    ...new Set(
      failures.flatMap((failing) => [...outcomesWith({ ...test, threads: distinct }, new Set(failing.flat()))]),
    ),
  ].sort();
}
