/**
 * The threads' part of a fingerprint. Clocks and times only ever grow, so each is hashed by its rank among the things
 * that it is compared with: an epoch among the accesses that could still race, a time among the stores that can still
 * be read.
 */
import type { Block } from "../../memory-model/block.js";
import type { Hasher } from "../../memory-model/hasher.js";
import type { Digest } from "../../memory-model/paged/page.js";
import { type AccessRecord, happensBefore, holdAlike, type Segment } from "../../semantics/concurrency/races.js";
import {
  type Concurrency,
  type History,
  indexAt,
  type Message,
  significantStores,
  type Thread,
} from "../../semantics/concurrency/state.js";
import { NO_PAST, type Vector, View } from "../../semantics/concurrency/views.js";
import { Digester, type Digests } from "./digest.js";

export interface NamedShared {
  readonly name: number;
  readonly block: Block;
  readonly segments: readonly Segment[];
  readonly histories: readonly History[];
}

const STATES = { running: 1, finished: 2, joined: 3 };

/** All of the threads but their stacks and their views. */
export function digestThreads(digests: Digests, { threads, current, continues }: Concurrency): Digest {
  const digester = new Digester(digests);
  const { hash } = digester;
  for (const { state, detached, joinedBy, pending, result, locals, asleepOn, held, buffer, barrier } of threads) {
    hash.word(
      STATES[state] |
        (Number(detached) << 2) |
        (Number(pending !== null) << 3) |
        (Number(barrier) << 4) |
        (joinedBy << 5),
    );
    if (result !== undefined) digester.data(result);
    for (const pointer of locals ?? []) digester.block(pointer.block);
    if (asleepOn) digester.pointer(asleepOn);
    hash.word(held.length);
    for (const { lock } of held) digester.pointer(lock);
    for (const { target, value, ordered, repeats } of significantStores(buffer))
      digester.data([target.block, target.offset, target.write.size, value, ordered, repeats]);
  }
  // Between steps it makes no difference which thread ran last.
  if (continues || (threads[current].state === "running" && threads[current].pending === null))
    hash.word(2 * current + Number(continues));
  return digester;
}

export function digestValues(digests: Digests, messages: readonly Message[]): Digest {
  const digester = new Digester(digests);
  for (const { value } of messages) digester.data(value);
  return digester;
}

export function hashKnowledge(hash: Hasher, { threads }: Concurrency, shared: readonly NamedShared[]): void {
  if (shared.length === 0) return;
  const ranks = new Ranks(hash, threads, shared);
  for (const { name, segments, histories } of shared) {
    for (const segment of segments) ranks.segment(name, segment);
    for (const history of histories) ranks.history(name, history);
  }
  for (const thread of threads) if (thread.state !== "joined") ranks.thread(thread);
}

const END = -1;

class Ranks {
  /** By thread: the epoch that every running thread has seen, and the later ones that have a record, in order. */
  private readonly seenByAll: number[];
  private readonly epochs: number[][] = [];
  /** The histories that have an index in views, and those of them in which a thread can be behind. */
  private readonly located: History[] = [];
  private readonly open: History[] = [];

  constructor(
    private readonly hash: Hasher,
    private readonly threads: readonly Thread[],
    private readonly shared: readonly NamedShared[],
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
      for (const { records } of segments) {
        for (const { thread, epoch, byLineage } of records) {
          if (byLineage || epoch <= this.seenByAll[thread]) continue;
          this.epochs[thread] ??= [];
          if (!this.epochs[thread].includes(epoch)) this.epochs[thread].push(epoch);
        }
      }
    }
  }

  private epochRank(thread: number, epoch: number): number {
    let rank = 0;
    for (const recorded of this.epochs[thread]) if (recorded <= epoch) rank++;
    return rank;
  }

  segment(name: number, { start, end, records }: Segment): void {
    const { hash } = this;
    let guards: AccessRecord["held"] = [];
    for (const record of records) {
      const { thread, epoch, verb, atomic, direct, byLineage, untraced, held } = record;
      if (
        byLineage
          ? !this.threads.some((other) => other.state === "running" && !happensBefore(record, other))
          : epoch <= this.seenByAll[thread]
      )
        continue;
      if (untraced !== null && holdAlike(held, guards)) continue;
      hash.word(name);
      hash.word(start);
      hash.word(end);
      if (untraced !== null) {
        hash.word(END);
        guards = held;
        this.locks(held);
        continue;
      }
      hash.word(8 * thread + 4 * Number(direct) + 2 * Number(verb === "reads") + Number(atomic));
      if (!byLineage) hash.word(this.epochRank(thread, epoch));
      else this.lineage(record);
    }
  }

  private lineage(record: AccessRecord): void {
    const { hash } = this;
    for (const other of this.threads) hash.word(other.state !== "joined" && happensBefore(record, other) ? END : 0);
    this.locks(record.held);
  }

  /** A lock that is out of reach cannot be taken again, and has no name. */
  private locks(held: AccessRecord["held"]): void {
    const { hash } = this;
    hash.word(held.length);
    for (const { lock, forReading } of held) {
      hash.word(this.shared.find(({ block }) => block === lock.block)?.name ?? END);
      hash.word(2 * lock.offset + Number(forReading));
    }
  }

  history(name: number, { offset, size, messages, heads }: History): void {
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
    heads.forEach((head, thread) => void (head && this.view(head, thread + 1)));
    hash.word(END);
  }

  thread({ view, acquirable, fenced, own, arrival, lastLocation, buffer }: Thread): void {
    this.view(view);
    this.view(acquirable, 1);
    this.view(fenced, 2);
    this.reach(1, own);
    this.reach(2, arrival);
    if (own.length > 0 || view.past.elsewhere.length > 0)
      this.hash.word(this.located.findIndex(({ location }) => location === lastLocation));
    for (const store of significantStores(buffer)) this.view(store.view);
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
      for (let thread = 0; thread < clock.length; thread++)
        if (this.epochs[thread]) this.entry(base, thread, this.epochRank(thread, clock[thread]));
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
