/**
 * 5.1.2.4p25: data races, found from happens-before, so that plain accesses need not be interleaved.
 *
 * Each byte keeps the accesses that a later one could race with, each with the epoch of its thread. An access that
 * happens after another, and would race with all that that one would, takes its place.
 *
 * What a thread knows spreads with every lock, and each way that it can spread is another state. So until a block is
 * found to need more, its plain accesses are taken to be ordered by the creation and joining of threads, or
 * by a lock that both hold, and by nothing else.
 * While a common lock does all the ordering, it makes no difference which threads made the accesses.
 * Likewise, allocated storage is taken to be written only until its allocating thread next releases. While that holds,
 * a read cannot come before a write that it races with, and so needs no record.
 */
import type { Block } from "../../memory-model/block.js";
import type { Location, Note } from "../../memory-model/location.js";
import { bitFieldBytes } from "../../memory-model/representation.js";
import type { Member, RecordType } from "../../memory-model/types.js";
import { describeBlock, describeBytes } from "../catalogue/descriptions.js";
import { UndefinedBehaviour, undefinedBehaviour } from "../catalogue/index.js";
import type { Operation } from "../dynamic/code/operation.js";
import type { Frame } from "../dynamic/machine/frame.js";
import { keyOfOrigin } from "./lessons.js";
import { type HeldLock, samePlace, type Thread } from "./state.js";
import type { Threads } from "./threads.js";
import { raise, View } from "./views.js";

export type Verb = "allocates" | "reads" | "writes" | "frees";

export interface AccessRecord {
  readonly thread: number;
  /** Whether `epoch` counts on the threads' `lineage` rather than their clocks. */
  readonly byLineage: boolean;
  readonly epoch: number;
  readonly verb: Verb;
  readonly atomic: boolean;
  /** Whether it was made on memory itself, and not by way of the memory model. */
  readonly direct: boolean;
  /** While it is assumed that all that follow it share a lock with it, the key of that assumption. */
  readonly untraced: string | null;
  /** For reports. */
  readonly name: string;
  readonly stack: readonly { readonly function: string; readonly location: Location }[];
  readonly held: readonly HeldLock[];
}

/** Some bytes that all have the same records. A block's segments are in order, and do not overlap. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly records: readonly AccessRecord[];
}

export class DataRace extends UndefinedBehaviour {
  constructor(
    { id, clause, message, notes }: UndefinedBehaviour,
    readonly object: string,
    readonly accesses: readonly [AccessRecord, AccessRecord],
  ) {
    super(id, clause, message, notes);
  }
}

const DEEPEST_STACK = 12;

export function happensBefore(record: AccessRecord, { lineage, view }: Thread): boolean {
  return record.epoch <= ((record.byLineage ? lineage : view.clock)[record.thread] ?? 0);
}

/** As `happensBefore`, for the running thread's next access. One that shares a lock with it has released that since. */
function precedes(record: AccessRecord, { thread, lessons }: Threads): boolean {
  const excludes = (one: HeldLock): boolean =>
    thread.held.some((other) => samePlace(one.lock, other.lock) && !(one.forReading && other.forReading));
  if (record.byLineage && record.held.some(excludes)) return true;
  if (record.untraced !== null) lessons.require("traced", record.untraced);
  return happensBefore(record, thread);
}

export function holdAlike(first: readonly HeldLock[], second: readonly HeldLock[]): boolean {
  const isAlike = ({ lock, forReading }: HeldLock, index: number): boolean =>
    samePlace(lock, second[index].lock) && forReading === second[index].forReading;
  return first === second || (first.length === second.length && first.every(isAlike));
}

/** The index of the first segment that ends after `offset`. */
function firstAfter(segments: readonly Segment[], offset: number): number {
  let low = 0;
  for (let high = segments.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (segments[middle].end <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether another thread's atomic access to the byte is unordered with one that this thread is about to make. */
export function isUnordered(threads: Threads, block: Block, offset: number, writes: boolean): boolean {
  const segments = threads.shared.get(block.serial)?.segments ?? [];
  const segment = segments[firstAfter(segments, offset)];
  if (!segment || segment.start > offset) return false;
  return segment.records.some((record) => !precedes(record, threads) && (writes || record.verb !== "reads"));
}

/** Checks an access by the running thread, and if `kept` records it. */
export function access(
  threads: Threads,
  block: Block,
  start: number,
  end: number,
  verb: Verb,
  atomic: boolean,
  kept: boolean,
  direct = true,
): void {
  const shared = threads.shared.get(block.serial);
  const segments = shared?.segments ?? [];
  const { current, thread } = threads;
  const isGuarded = ({ lock }: HeldLock): boolean => lock.block !== block || lock.offset !== start;
  const byLineage =
    (!atomic || thread.held.some(isGuarded)) &&
    !threads.machine.executable.allowsRaces &&
    !threads.lessons.knows("shared", keyOfOrigin(block.origin));
  const epoch = byLineage ? thread.lineage[current] : thread.epochEnded ? -1 : thread.view.clock[current];
  const first = firstAfter(segments, start);
  let last = first;
  let known = start;
  for (; last < segments.length && segments[last].start < end; last++) {
    const segment = segments[last];
    for (const record of segment.records) {
      const isOrdered = precedes(record, threads);
      if (record.thread === current) {
        const covers =
          record.epoch === epoch &&
          record.byLineage === byLineage &&
          (!byLineage || holdAlike(record.held, thread.held)) &&
          (record.verb !== "reads" || verb === "reads") &&
          (atomic || !record.atomic) &&
          (record.direct || !direct);
        if (covers && segment.start <= known) known = segment.end;
      } else if ((verb !== "reads" || record.verb !== "reads") && !(atomic && record.atomic) && !isOrdered) {
        if (record.byLineage) threads.lessons.require("shared", keyOfOrigin(block.origin));
        else if (record.verb === "allocates") threads.lessons.require("rewritten", keyOfOrigin(block.origin));
        else if (!threads.machine.allows("data-race"))
          throw race(threads, block, Math.max(start, segment.start), Math.min(end, segment.end), record, verb, atomic);
        // Contention is found object by object, and a direct access has none.
        else if (direct || record.direct) threads.lessons.learn("everything");
      }
    }
  }
  if (verb !== "allocates" && isWrittenOnce(threads, block)) {
    if (verb === "reads" && !atomic) return;
    if (known < Math.min(end, block.size) && verb !== "reads")
      threads.lessons.require("rewritten", keyOfOrigin(block.origin));
  }
  if (!kept || known >= end) return;
  // The neighbours are taken in, so that a sweep over an array stays one segment.
  const from = Math.max(0, first - 1);
  const replaced = segments.slice(from, last + 1);
  const untraced = byLineage && thread.held.length > 0 ? untracedKey(threads, block, start, atomic) : null;
  const record = newRecord(threads, { verb, atomic, direct, byLineage, untraced });
  const updated = segments.toSpliced(from, replaced.length, ...overlay(replaced, start, end, record, thread));
  threads.shared = threads.shared.set(block.serial, { block, segments: updated, histories: shared?.histories ?? [] });
}

/** The data in a structure may always be used under its lock, although that lock and pointers to it are not. */
function untracedKey({ lessons }: Threads, block: Block, start: number, atomic: boolean): string | null {
  const key = `${keyOfOrigin(block.origin)} ${atomic ? "atomic" : start === block.size ? "pointer" : "plain"}`;
  return lessons.knows("traced", key) ? null : key;
}

export function isWrittenOnce({ lessons }: Threads, { origin }: Block): boolean {
  return (
    origin.storage === "allocated" &&
    lessons.knows("shared", keyOfOrigin(origin)) &&
    !lessons.knows("rewritten", keyOfOrigin(origin))
  );
}

function overlay(
  segments: readonly Segment[],
  start: number,
  end: number,
  added: AccessRecord,
  thread: Thread,
): Segment[] {
  const result: Segment[] = [];
  const put = (from: number, to: number, records: readonly AccessRecord[]): void => {
    if (from >= to) return;
    const before = result[result.length - 1];
    const continues =
      before?.end === from &&
      before.records.length === records.length &&
      before.records.every((record, i) => record === records[i]);
    if (continues) result[result.length - 1] = { start: before.start, end: to, records };
    else result.push({ start: from, end: to, records });
  };
  const survives = (record: AccessRecord): boolean =>
    !happensBefore(record, thread) ||
    (added.verb === "reads" && record.verb !== "reads") ||
    (added.atomic && !record.atomic) ||
    (record.direct && !added.direct);
  let done = start;
  for (const segment of segments) {
    put(segment.start, Math.min(segment.end, start), segment.records);
    put(done, Math.min(segment.start, end), [added]);
    const [from, to] = [Math.max(segment.start, start), Math.min(segment.end, end)];
    if (from < to)
      put(
        from,
        to,
        [...segment.records.filter(survives), added].sort((a, b) => a.thread - b.thread),
      );
    done = Math.max(done, Math.min(segment.end, end));
    put(Math.max(segment.start, end), segment.end, segment.records);
  }
  put(done, end, [added]);
  return result;
}

/** A loop that makes one access again and again shares one record. */
const lastRecords = new WeakMap<Operation, { record: AccessRecord; caller: Frame | null }>();

type Manner = Pick<AccessRecord, "verb" | "atomic" | "direct" | "byLineage" | "untraced">;

function newRecord(threads: Threads, manner: Manner): AccessRecord {
  const { verb, atomic, direct, byLineage, untraced } = manner;
  const { current, machine } = threads;
  const thread = threads.thread;
  if (thread.epochEnded && !byLineage) {
    const { clock, seen, past } = thread.view;
    thread.view = new View(raise(clock, current, (clock[current] ?? 0) + 1), seen, past);
    thread.epochEnded = false;
  }
  const epoch = (byLineage ? thread.lineage : thread.view.clock)[current];
  const { operation, caller } = machine.frame;
  const last = lastRecords.get(operation);
  if (last?.caller === caller) {
    const { record } = last;
    if (
      record.epoch === epoch &&
      record.byLineage === byLineage &&
      record.thread === current &&
      record.verb === verb &&
      record.atomic === atomic &&
      record.direct === direct &&
      record.untraced === untraced &&
      record.held === thread.held
    )
      return record;
  }
  const record = describeAccess(threads, manner, epoch);
  lastRecords.set(operation, { record, caller });
  return record;
}

function describeAccess(
  { machine, current, thread }: Threads,
  { verb, atomic, direct, byLineage, untraced }: Manner,
  epoch: number,
): AccessRecord {
  const stack = [{ function: machine.frame.routine.symbol.name, location: machine.location }];
  for (let frame = machine.frame.caller; frame?.caller && stack.length < DEEPEST_STACK; frame = frame.caller)
    stack.push({ function: frame.routine.symbol.name, location: frame.location });
  return {
    thread: current,
    byLineage,
    epoch,
    verb,
    atomic,
    direct,
    untraced,
    name: thread.name,
    stack,
    held: thread.held,
  };
}

export function verbOf({ verb, atomic }: AccessRecord): string {
  return atomic ? `atomically ${verb}` : verb;
}

function race(
  threads: Threads,
  block: Block,
  start: number,
  end: number,
  earlier: AccessRecord,
  verb: Verb,
  atomic: boolean,
): UndefinedBehaviour {
  if (start === block.size) return freedInUse(threads, block, earlier);
  const later = describeAccess(threads, { verb, atomic, direct: true, byLineage: false, untraced: null }, 0);
  const object = describeBytes(block, start, end - start);
  const [first, second] = [earlier, later].map((record) => ({ thread: record.thread, verb: verbOf(record) }));
  const notes: Note[] = [
    { message: `thread ${earlier.thread} ${first.verb} it here`, location: earlier.stack[0].location },
  ];
  return new DataRace(undefinedBehaviour("data-race", { object, first, second }, { notes }), object, [earlier, later]);
}

function freedInUse({ current }: Threads, block: Block, { thread, stack }: AccessRecord): UndefinedBehaviour {
  const object = describeBlock(block);
  const { id, clause } = undefinedBehaviour("dangling-pointer-value", { pointer: "a pointer", object });
  const message = `thread ${current} frees ${object}, and nothing makes thread ${thread}'s use of a pointer to it come first`;
  return new UndefinedBehaviour(id, clause, message, [
    { message: `thread ${thread} uses the pointer here`, location: stack[0].location },
  ]);
}

/** 3.14p2: a run of adjacent bit-fields is one memory location. Its bytes, relative to those of `member`. */
export function bitFieldRun(holder: RecordType, member: Member): { before: number; size: number } {
  const members = holder.definition.keyword === "struct" ? (holder.definition.layout?.members ?? []) : [member];
  const continues = (other: Member | undefined): boolean => (other?.bitField?.width ?? 0) > 0;
  let first = members.findIndex(({ name, offset }) => name === member.name && offset === member.offset);
  let last = first;
  while (continues(members[first - 1])) first--;
  while (continues(members[last + 1])) last++;
  const end = members[last].offset + bitFieldBytes(members[last].bitField as NonNullable<Member["bitField"]>);
  return { before: member.offset - members[first].offset, size: end - members[first].offset };
}
