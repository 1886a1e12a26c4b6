/**
 * 5.1.2.4p25: data races, found from happens-before with vector clocks.
 *
 * A thread's accesses between two of its releases share an epoch, and a view says which epochs happen before it.
 * Each byte keeps the accesses that a later one could race with.
 */

import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import type { Fault } from "../catalogue/index.js";
import { tolerate, UndefinedBehaviour, undefinedBehaviour } from "../catalogue/index.js";
import type { Operation } from "../dynamic/code/operation.js";
import type { Frame } from "../dynamic/machine/frame.js";
import type { Moment } from "../library/threading.js";
import type { Within } from "../policy.js";
import { ForReports } from "../remark.js";
import type { Segment } from "./segments.js";
import { extentWith, segmentsOver, withRecord } from "./segments.js";
import type { HeldLock, Thread } from "./state.js";
import type { Threads } from "./threads.js";
import { raise, View } from "./views.js";

export type AccessVerb = "allocates" | "reads" | "writes" | "frees";

interface Manner {
  readonly verb: AccessVerb;
  readonly atomic: boolean;
  /** Whether its races are allowed, in a program where those of some other places are not. */
  readonly isExcused?: boolean;
}

/** An access that the running thread makes to the bytes from `start` up to `end`. */
export interface SharedAccess extends Manner {
  readonly block: Block;
  readonly start: number;
  readonly end: number;
  /** Whether the memory model makes it. */
  readonly isModelled: boolean;
}

export interface AccessRecord extends Manner, Moment {
  readonly site: AccessSite;
}

/** Where a thread was when it made an access, and the locks that it held. */
export class AccessSite extends ForReports {
  readonly name: string;
  readonly held: readonly HeldLock[];
  readonly within: Within;
  readonly stack: { readonly function: string; readonly location: Location }[] = [];

  constructor({ name, held }: Thread, innermost: Frame) {
    super();
    this.name = name;
    this.held = held;
    this.within = innermost.routine.symbol;
    for (let frame: Frame | null = innermost; frame && this.stack.length < DEEPEST_STACK; frame = frame.caller)
      if (frame === innermost || frame.caller)
        this.stack.push({ function: frame.routine.symbol.name, location: frame.location });
  }
}

const DEEPEST_STACK = 12;

export class DataRace extends UndefinedBehaviour {
  constructor(
    { id, clause, message, notes }: UndefinedBehaviour,
    readonly bytes: Pick<SharedAccess, "block" | "start" | "end">,
    readonly accesses: readonly [AccessRecord, AccessRecord],
  ) {
    super(id, clause, message, notes);
  }
}

/** 5.1.2.4p25: each access by another thread that conflicts with this one must happen before it, unless both are atomic. */
export function checkForRace(threads: Threads, made: SharedAccess): void {
  const access = isExcusedHere(threads) ? { ...made, isExcused: true } : made;
  if (threads.machine.observer.checksForRace(access)) return;
  const { block, start, end, verb, atomic, isExcused } = access;
  const { current, thread } = threads;
  const segments = threads.segmentsOf(block);
  const met = segmentsOver(segments, start, end);
  for (const segment of met)
    for (const earlier of segment.records)
      if (earlier.thread !== current && mayRace(earlier, access) && !happensBefore(earlier, thread))
        race(threads, access, earlier, segment);
  const epoch = presentEpoch(threads);
  // An access makes a better report than the allocation before it.
  const isKnown = (earlier: AccessRecord): boolean =>
    earlier.thread === current && earlier.epoch === epoch && earlier.verb !== "allocates" && subsumes(earlier, access);
  if (verb === "frees" || extentWith(met, start, isKnown) >= end) return;
  const added = { thread: current, epoch: beginEpoch(threads), verb, atomic, isExcused, site: siteOf(threads) };
  const survives = (earlier: AccessRecord): boolean => !happensBefore(earlier, thread) || !subsumes(added, earlier);
  threads.setSegments(block, withRecord(segments, start, end, added, survives, isSameRecord));
}

const RACING = { id: "data-race", allowance: "data-race", also: null, risk: "high" } as const;

function isExcusedHere({ machine: { executable, frame } }: Threads): boolean {
  const { policy } = executable.settings;
  if (!executable.excusesRaces) return false;
  return policy.allowanceFor(RACING, frame.location, frame.routine.symbol) !== null;
}

/** 5.1.2.4p4: two accesses conflict if one of them modifies. They can race unless both are atomic. */
export function mayRace(one: Manner, other: Manner): boolean {
  return (one.verb !== "reads" || other.verb !== "reads") && !(one.atomic && other.atomic);
}

/** Whether every access that may race with `other` may race with `one`, so that a record of `one` can stand for both. */
export function subsumes(one: Manner, other: Manner): boolean {
  return (
    (one.verb !== "reads" || other.verb === "reads") &&
    (!one.atomic || other.atomic) &&
    (!one.isExcused || !!other.isExcused)
  );
}

/** 5.1.2.4p18: whether an access happens before a thread's next. */
export function happensBefore(record: Moment, { view }: Thread): boolean {
  return record.epoch <= (view.clock[record.thread] ?? 0);
}

export function isSameRecord(one: AccessRecord, other: AccessRecord): boolean {
  return (
    one.site === other.site &&
    one.thread === other.thread &&
    one.epoch === other.epoch &&
    one.verb === other.verb &&
    one.atomic === other.atomic &&
    one.isExcused === other.isExcused
  );
}

/** That of the running thread; -1 if its next access must begin another. */
export function presentEpoch({ thread, current }: Threads): number {
  return thread.epochEnded ? -1 : thread.view.clock[current];
}

/** The epoch of an access that the running thread records. */
export function beginEpoch({ thread, current }: Threads): number {
  if (thread.epochEnded) {
    const { clock, seen, past } = thread.view;
    thread.view = new View(raise(clock, current, (clock[current] ?? 0) + 1), seen, past);
    thread.epochEnded = false;
  }
  return thread.view.clock[current];
}

const lastSites = new WeakMap<Operation, { site: AccessSite; caller: Frame | null; calledAt: number | undefined }>();

/** A loop that makes one access again and again gets one site, so that its records are the same. */
export function siteOf({ machine: { frame }, thread }: Threads): AccessSite {
  const { operation, caller } = frame;
  const last = lastSites.get(operation);
  if (last?.caller === caller && last.calledAt === caller?.at && last.site.held === thread.held) return last.site;
  const site = new AccessSite(thread, frame);
  lastSites.set(operation, { site, caller, calledAt: caller?.at });
  return site;
}

/** An access races with an `earlier` one on some bytes of a segment. Returns only if that may be passed. */
export function race(threads: Threads, access: SharedAccess, earlier: AccessRecord, segment: Segment): void {
  const { machine, current: thread } = threads;
  const { block, verb, atomic } = access;
  const [start, end] = [Math.max(access.start, segment.start), Math.min(access.end, segment.end)];
  const earlierAt = earlier.site.stack[0].location;
  const describe = (): DataRace => {
    const later = { thread, epoch: 0, verb, atomic, site: new AccessSite(threads.thread, machine.frame) };
    const behaviour = undefinedBehaviour("data-race", { block, start, end, earlier, earlierAt, later });
    return new DataRace(behaviour, { block, start, end }, [earlier, later]);
  };
  if (start === block.size) {
    const facts = { kind: "freed", block, thread, user: earlier.thread, usedAt: earlierAt } as const;
    tolerate(machine, "dangling-pointer-value", facts, { also: "data-race" });
    return;
  }
  const fault: Fault = { ...RACING, describe };
  // Either access may come second, so an allowance for the place of one is enough.
  const name = machine.executable.settings.policy.allowanceFor(fault, earlierAt, earlier.site.within);
  if (name === null) machine.meet(fault);
  else machine.driver.usedAllowance(name, machine.frame.location);
}
