/**
 * The threads' part of a fingerprint. Clocks and times only ever grow, so each is hashed by its rank among the things
 * that it is compared with: an epoch among the accesses that could still race, a time among the stores that can still
 * be read.
 */

import type { Block } from "../../memory-model/block.js";
import { Hasher } from "../../memory-model/hasher.js";
import type { Digest } from "../../memory-model/paged/page.js";
import type { Type } from "../../memory-model/types.js";
import { happensBefore } from "../../semantics/concurrency/races.js";
import type { Segment, Segments } from "../../semantics/concurrency/segments.js";
import type { HeldLock, Pending } from "../../semantics/concurrency/state.js";
import { type Concurrency, type History, indexAt, type Thread } from "../../semantics/concurrency/state.js";
import { NO_PAST, type Vector, View } from "../../semantics/concurrency/views.js";
import type { ForkJoinClocks } from "../reduction/fork-join.js";
import type { TunedRecord } from "../reduction/locksets.js";
import { holdAlike, isBefore } from "../reduction/locksets.js";
import type { Observed } from "../reduction/observed.js";
import type { Reductions } from "../reduction/reductions.js";
import { isRepeat, significantStores } from "../reduction/repeated-stores.js";
import type { UnusedSynchronization } from "../reduction/unused-synchronization.js";
import { Digester, type Digests } from "./digest.js";
import { lanesOf, spreadsOf } from "./spreads.js";
import type { ThreadOrder } from "./thread-order.js";

export interface NamedShared {
  readonly name: number;
  readonly block: Block;
  readonly segments: Segments;
  readonly histories: readonly History[];
}

const STATES = { running: 1, finished: 2, joined: 3 };
const KINDS: readonly (Type["kind"] | undefined)[] = ["integer", "pointer", "floating", "complex", "record"];
const STEPS: readonly Pending["kind"][] = ["private", "acquire", "release", "probe", "global"];

/** All of the threads but their stacks and their views. */
export function digestThreads(digests: Digests, { threads, current }: Concurrency, order: ThreadOrder): Digest {
  const digester = new Digester(digests);
  const { hash } = digester;
  for (let place = 0; place < threads.length; place++) {
    // These belong to an identifier, which stays in its place.
    const { detached, joinedBy, generation } = threads[place];
    const { state, pending, result, locals, cells, asleepOn, held, buffer, barrier } = threads[order.threads[place]];
    hash.word(
      STATES[state] |
        (Number(detached) << 2) |
        (Number(pending !== null) << 3) |
        (Number(barrier) << 4) |
        (joinedBy << 5),
    );
    hash.word(generation);
    // What a step waits for was settled when the thread arrived at it.
    if (pending)
      hash.word(
        16 * (pending.joins ?? -1) +
          2 * STEPS.indexOf(pending.wakes ? "acquire" : pending.kind) +
          Number(pending.until !== undefined),
      );
    if (result !== undefined) digester.data(result);
    for (const pointer of locals ?? []) digester.block(pointer.block);
    if (asleepOn) digester.pointer(asleepOn);
    hash.word((cells.size << 16) | held.length);
    for (const { lock, forReading } of held) {
      digester.pointer(lock);
      hash.word(Number(forReading));
    }
    for (const store of buffer.length > 0 ? significantStores(buffer) : buffer) {
      const { target, value, ordered } = store;
      digester.data([target.block, target.offset, target.write.size, value, ordered, isRepeat(store)]);
    }
  }
  // Between steps it makes no difference which thread ran last.
  if (threads[current].state === "running" && threads[current].pending === null) hash.word(order.places[current]);
  return digester;
}

export function digestValues(digests: Digests, { messages }: History): Digest {
  const digester = new Digester(digests);
  for (const { value, storedAs } of messages) {
    digester.data(value);
    digester.hash.word(KINDS.indexOf(storedAs?.kind));
  }
  return digester;
}

export function hashKnowledge(
  hash: Hasher,
  { threads }: Concurrency,
  order: ThreadOrder,
  shared: readonly NamedShared[],
  { clocks, joiner }: Observed,
  { unusedSynchronization: unused, persistentSets }: Reductions,
): void {
  if (shared.length === 0) return;
  const ranks = new Ranks(hash, threads, order, shared, clocks, joiner >= 0, unused);
  for (const { name, segments, histories } of shared) {
    if (segments.isLeaf) ranks.fewSegments(name, segments.parts);
    else ranks.manySegments(name, segments);
    for (const history of histories)
      if (!(history.location < 0 && persistentSets.staticLocksIn(history).length > 0 && ranks.saysNothing(history)))
        ranks.history(name, history);
  }
  for (const number of order.threads) if (threads[number].state !== "joined") ranks.thread(threads[number]);
}

/** A number for the few records of a block that a thread has made or does not know of, which does not depend on who else made them. */
export function traceOf(segments: Segments, name: number, number: number, thread: Thread): number {
  let sum = 0;
  for (const { start, records } of segments.isLeaf ? segments.parts : [])
    for (const record of records as readonly TunedRecord[]) {
      const bearing = record.thread === number ? 1 : record.byLockset || happensBefore(record, thread) ? 0 : 2;
      if (bearing && !record.anonymous && !record.isModelled)
        sum +=
          Math.imul(
            Math.imul(name, 8191) + 8 * start + 2 * VERBS[record.verb] + 1,
            bearing === 1 ? 0x9e3779b1 : 0x85ebca77,
          ) >>> 12;
    }
  return sum;
}

const VERBS = { reads: 0, writes: 1, allocates: 2, frees: 3 };
const END = -1;

/** Whether two anonymous records have the same bearing on what is to come. */
function standAlike(one: TunedRecord, other: TunedRecord): boolean {
  return holdAlike(one.held, other.held) && (one.held.length > 0 || one.verb === other.verb);
}

class Ranks {
  /** By thread: the epoch that every running thread has seen, and the later ones that have a record, in order. */
  private readonly seenByAll: number[];
  private readonly epochs: number[][] = [];
  /** The histories that have an index in views, and those of them in which a thread can be behind. */
  private readonly located: History[] = [];
  private readonly open: History[] = [];

  constructor(
    private hash: Hasher,
    private readonly threads: readonly Thread[],
    private readonly order: ThreadOrder,
    private readonly shared: readonly NamedShared[],
    private readonly clocks: ForkJoinClocks,
    private readonly isJoiningKin: boolean,
    private readonly unused: UnusedSynchronization,
  ) {
    this.seenByAll = threads.map(() => Number.POSITIVE_INFINITY);
    for (const { state, view } of threads) {
      if (state !== "running") continue;
      for (let other = 0; other < threads.length; other++)
        this.seenByAll[other] = Math.min(this.seenByAll[other], view.clock[other] ?? 0);
    }
    for (const { segments, histories } of shared) {
      for (const history of histories) {
        if (history.location >= 0) this.located.push(history);
        if (history.messages.length > 1) this.open.push(history);
      }
      for (const { records } of segments.isLeaf ? segments.parts : spreadsOf(segments).values()) {
        for (const { thread, epoch, byLockset } of records as readonly TunedRecord[]) {
          if (byLockset || epoch <= this.seenByAll[thread]) continue;
          this.epochs[thread] ??= [];
          if (!this.epochs[thread].includes(epoch)) this.epochs[thread].push(epoch);
        }
      }
    }
  }

  private epochRank(thread: number, epoch: number): number {
    let rank = 0;
    for (const recorded of this.epochs[thread] ?? []) if (recorded <= epoch) rank++;
    return rank;
  }

  /** Anonymous records count once, and only by the bytes that they cover together. */
  fewSegments(name: number, segments: readonly Segment[]): void {
    const { places, threads } = this.order;
    let run: TunedRecord[] = [];
    let [from, to] = [0, 0];
    for (const { start, end, records } of segments) {
      const named: TunedRecord[] = [];
      const anonymous: TunedRecord[] = [];
      for (const record of records as readonly TunedRecord[]) {
        if (record.anonymous && anonymous.some((other) => standAlike(record, other))) continue;
        if (!this.isPast(record)) (record.anonymous ? anonymous : named).push(record);
      }
      if (named.length > 1 && places !== threads) named.sort((a, b) => places[a.thread] - places[b.thread]);
      this.records(name, start, end, named);
      if (
        start !== to ||
        anonymous.length !== run.length ||
        !run.every((one, index) => standAlike(one, anonymous[index]))
      ) {
        this.records(name, from, to, run);
        run = anonymous;
        from = start;
      }
      to = end;
    }
    this.records(name, from, to, run);
  }

  private records(name: number, start: number, end: number, records: readonly TunedRecord[]): void {
    const { hash } = this;
    for (const record of records) {
      hash.word(name);
      hash.word(start);
      hash.word(end);
      this.record(record);
    }
  }

  /** The sum, over the kinds of record, of the product of the hashes of a kind and of its bytes. */
  manySegments(name: number, segments: Segments): void {
    const { hash } = this;
    const sum = [0, 0, 0];
    for (const { records, bytes } of spreadsOf(segments).values()) {
      if (this.isPast(records[0])) continue;
      this.hash = new Hasher();
      this.record(records[0]);
      lanesOf(this.hash).forEach((lane, index) => {
        sum[index] = (sum[index] + Math.imul(lane | 1, bytes[index])) | 0;
      });
    }
    this.hash = hash;
    if (sum.some(Boolean)) for (const word of [name, ...sum]) hash.word(word);
  }

  /** Whether every running thread is past it, whichever made it. A joiner of kin is past only what its own order of joins has. */
  private isPast(record: TunedRecord): boolean {
    const { threads, clocks } = this;
    if (record.anonymous || this.isJoiningKin) return false;
    if (!record.byLockset) return record.epoch <= this.seenByAll[record.thread];
    for (let number = 0; number < threads.length; number++)
      if (threads[number].state === "running" && !isBefore(record, threads[number], clocks[number])) return false;
    return true;
  }

  private record(record: TunedRecord): void {
    const { hash, threads, clocks, order } = this;
    const { thread, epoch, verb, atomic, isModelled, byLockset, anonymous, held } = record;
    const marks = 2 * Number(record.isExcused === true) + Number(isModelled === true);
    hash.word(
      anonymous
        ? END - (held.length > 0 ? 0 : 1 + VERBS[verb])
        : 32 * order.places[thread] + 8 * marks + 2 * VERBS[verb] + Number(atomic),
    );
    if (byLockset && !anonymous)
      for (const number of order.threads)
        hash.word(threads[number].state !== "joined" && isBefore(record, threads[number], clocks[number]) ? END : 0);
    if (byLockset) this.locks(held);
    else hash.word(this.epochRank(thread, epoch));
  }

  /** A lock that is out of reach cannot be taken again, and has no name. */
  private locks(held: readonly HeldLock[]): void {
    const { hash } = this;
    hash.word(held.length);
    for (const { lock, forReading } of held) {
      hash.word(this.shared.find(({ block }) => block === lock.block)?.name ?? END);
      hash.word(2 * lock.offset + Number(forReading));
    }
  }

  /** Whether a lock's history is as good as none, since its releases hand on nothing that is not known to all. */
  saysNothing({ messages: [{ view }] }: History): boolean {
    return (
      this.open.length === 0 && this.epochs.every((_, thread) => this.epochRank(thread, view.clock[thread] ?? 0) === 0)
    );
  }

  history(name: number, history: History): void {
    const { offset, size, messages, heads } = history;
    const { hash } = this;
    hash.word(name);
    hash.word(offset);
    hash.word(size);
    for (let index = 0; index < messages.length; index++) {
      const { view, follows, writerFences, sources, fenceSources } = messages[index];
      hash.word(Number(follows && index > 0));
      this.view(view);
      this.reach(1, writerFences);
      this.reach(2, sources);
      this.reach(3, fenceSources);
    }
    if (heads.length > 0 && this.unused.headsMatter(history))
      this.order.threads.forEach((thread, place) => void (heads[thread] && this.view(heads[thread], place + 1)));
    hash.word(END);
  }

  thread({ view, acquirable, fenced, own, arrival, lastLocation, buffer }: Thread): void {
    this.view(view);
    this.view(acquirable, 1);
    if (this.unused.releaseFencesMatter) this.view(fenced, 2);
    this.reach(1, own);
    this.reach(2, arrival);
    if (own.length > 0 || view.past.elsewhere.length > 0)
      this.hash.word(this.located.findIndex(({ location }) => location === lastLocation));
    if (buffer.length > 0) for (const store of significantStores(buffer)) this.view(store.view);
    this.hash.word(END);
  }

  /** Only what is not 0 is hashed, so that an empty view and one that says nothing any more come out alike. */
  private entry(tag: number, position: number, rank: number): void {
    if (rank === 0) return;
    this.hash.word(tag);
    this.hash.word((position << 16) | rank);
  }

  /** One without a `tag` is ended by a mark instead. */
  private view(view: View, tag = 0): void {
    if (view !== View.EMPTY) {
      const { clock, seen, past } = view;
      const base = 16 * (tag + 1);
      const { threads } = this.order;
      for (let place = 0; this.epochs.length > 0 && place < threads.length; place++) {
        const thread = threads[place];
        if (this.epochs[thread]) this.entry(base, place, this.epochRank(thread, clock[thread] ?? 0));
      }
      this.times(base + 1, seen);
      if (past !== NO_PAST) {
        this.times(base + 2, past.written);
        this.reach(base + 3, past.fences);
        this.reach(base + 4, past.elsewhere);
        this.reach(base + 5, past.any);
        this.located.forEach(
          ({ location }, position) => void this.reach(base + 6 + (position << 16), past.byLocation[location] ?? []),
        );
      }
    }
    if (tag === 0) this.hash.word(END);
  }

  private times(tag: number, times: Vector): void {
    const { open } = this;
    for (let position = 0; position < open.length; position++)
      this.entry(tag, position, indexAt(open[position], times[open[position].location]));
  }

  private reach(tag: number, reach: Vector): void {
    if (reach.length === 0) return;
    this.open.forEach((history, position) => {
      for (const kind of [0, 1])
        this.entry(tag, 2 * position + kind, indexAt(history, reach[2 * history.location + kind]));
    });
  }
}
