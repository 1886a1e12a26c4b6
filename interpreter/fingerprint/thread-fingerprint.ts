/**
 * The threads' part of a fingerprint. Clocks and times only ever grow, so each is hashed by its rank among the things
 * that it is compared with: an epoch among the accesses that could still race, a time among the stores that can still
 * be read.
 */

import type { Block } from "../../memory-model/block.js";
import type { Hasher } from "../../memory-model/hasher.js";
import type { Digest } from "../../memory-model/paged/page.js";
import type { Type } from "../../memory-model/types.js";
import type { Segment } from "../../semantics/concurrency/segments.js";
import type { HeldLock, Pending } from "../../semantics/concurrency/state.js";
import { type Concurrency, type History, indexAt, type Thread } from "../../semantics/concurrency/state.js";
import { NO_PAST, type Vector, View } from "../../semantics/concurrency/views.js";
import type { ForkJoinClocks } from "../reduction/fork-join.js";
import type { TunedRecord } from "../reduction/locksets.js";
import { holdAlike, isBefore } from "../reduction/locksets.js";
import { isRepeat, significantStores } from "../reduction/repeated-stores.js";
import type { UnusedSynchronization } from "../reduction/unused-synchronization.js";
import { Digester, type Digests } from "./digest.js";

export interface NamedShared {
  readonly name: number;
  readonly block: Block;
  readonly segments: readonly Segment[];
  readonly histories: readonly History[];
}

const STATES = { running: 1, finished: 2, joined: 3 };
const KINDS: readonly (Type["kind"] | undefined)[] = ["integer", "pointer", "floating", "complex", "record"];
const STEPS: readonly Pending["kind"][] = ["private", "acquire", "release", "probe", "global"];

/** All of the threads but their stacks and their views. */
export function digestThreads(digests: Digests, { threads, current }: Concurrency): Digest {
  const digester = new Digester(digests);
  const { hash } = digester;
  for (const {
    state,
    detached,
    joinedBy,
    generation,
    pending,
    result,
    locals,
    cells,
    asleepOn,
    held,
    buffer,
    barrier,
  } of threads) {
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
      hash.word(16 * (pending.joins ?? -1) + 2 * STEPS.indexOf(pending.kind) + Number(pending.until !== undefined));
    if (result !== undefined) digester.data(result);
    for (const pointer of locals ?? []) digester.block(pointer.block);
    if (asleepOn) digester.pointer(asleepOn);
    hash.word((cells.size << 16) | held.length);
    for (const { lock, forReading } of held) {
      digester.pointer(lock);
      hash.word(Number(forReading));
    }
    for (const store of significantStores(buffer)) {
      const { target, value, ordered } = store;
      digester.data([target.block, target.offset, target.write.size, value, ordered, isRepeat(store)]);
    }
  }
  // Between steps it makes no difference which thread ran last.
  if (threads[current].state === "running" && threads[current].pending === null) hash.word(current);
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
  shared: readonly NamedShared[],
  clocks: ForkJoinClocks,
  unused: UnusedSynchronization,
): void {
  if (shared.length === 0) return;
  const ranks = new Ranks(hash, threads, shared, clocks, unused);
  for (const { name, segments, histories } of shared) {
    for (const segment of segments) ranks.segment(name, segment);
    for (const history of histories) ranks.history(name, history);
  }
  for (const thread of threads) if (thread.state !== "joined") ranks.thread(thread);
}

const VERBS = { reads: 0, writes: 1, allocates: 2, frees: 3 };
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
    private readonly clocks: ForkJoinClocks,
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
      for (const { records } of segments) {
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
    for (const recorded of this.epochs[thread]) if (recorded <= epoch) rank++;
    return rank;
  }

  segment(name: number, { start, end, records }: Segment): void {
    const { hash } = this;
    let guards: readonly HeldLock[] = [];
    for (const record of records as readonly TunedRecord[]) {
      const { thread, epoch, verb, atomic, isModelled, byLockset, anonymous, held } = record;
      const isPast = byLockset
        ? this.threads.every(
            (other, number) => other.state !== "running" || isBefore(record, other, this.clocks[number]),
          )
        : epoch <= this.seenByAll[thread];
      if (isPast || (anonymous && holdAlike(held, guards))) continue;
      hash.word(name);
      hash.word(start);
      hash.word(end);
      if (anonymous) {
        hash.word(END);
        guards = held;
        this.locks(held);
        continue;
      }
      const marks = 2 * Number(record.isExcused === true) + Number(isModelled === true);
      hash.word(32 * thread + 8 * marks + 2 * VERBS[verb] + Number(atomic));
      if (byLockset) this.lockset(record);
      else hash.word(this.epochRank(thread, epoch));
    }
  }

  private lockset(record: TunedRecord): void {
    const { hash, threads, clocks } = this;
    threads.forEach(
      (other, number) => void hash.word(other.state !== "joined" && isBefore(record, other, clocks[number]) ? END : 0),
    );
    this.locks(record.held);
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
      heads.forEach((head, thread) => void (head && this.view(head, thread + 1)));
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
