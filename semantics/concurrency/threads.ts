/** The machine's draft of the thread cells, and the threads' comings and goings (7.26.5). */

import { Map as ImmutableMap } from "immutable";
import type { Block } from "../../memory-model/block.js";
import { cons } from "../../memory-model/list.js";
import { Pointer } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import { Incomplete } from "../diagnostics.js";
import { CallSite, popFrame } from "../dynamic/calls/calls.js";
import type { LibraryCall } from "../dynamic/calls/library-call.js";
import { NO_CELLS } from "../dynamic/machine/configuration.js";
import { Frame } from "../dynamic/machine/frame.js";
import type { Machine } from "../dynamic/machine/machine.js";
import { allocateObject, releaseObject } from "../dynamic/objects/lifetimes.js";
import { abandonFullExpression, changeScope } from "../dynamic/statements/scopes.js";
import { exitProgram } from "../library/exit.js";
import { type Continuation, defineBuiltin, TRANSFER, type Transfer } from "../library/interface.js";
import type { Deed } from "./events.js";
import { Event } from "./events.js";
import { endReleaseSequences } from "./histories.js";
import { identifierOf, MOST_THREADS, nextGeneration } from "./identifiers.js";
import type { MemoryModel } from "./models/model.js";
import { passElsewhere } from "./models/seq-cst.js";
import type { Segments } from "./segments.js";
import { NO_SEGMENTS } from "./segments.js";
import { type Concurrency, type History, type Shared, Thread } from "./state.js";
import type { View } from "./views.js";

const MOST_CHANGED = 8;
const NO_HISTORIES: readonly History[] = [];

const THREAD_FUNCTION = defineBuiltin("the thread", () => undefined);

/** The machine's threads, which begin as the one that has run so far. */
export function threadsOf(machine: Machine): Threads {
  machine.threads ??= new Threads(machine, {
    threads: [new Thread(machine.owner, "main", machine.frame, null)],
    current: 0,
    shared: ImmutableMap(),
    time: 1,
  });
  return machine.threads;
}

/** The end of a thread is a step of its own, which waits for its stores to reach memory. */
const ENDING: Continuation<{ result: Value }> = {
  name: "thread end",
  step: () => ({ kind: "private" }),
  resume: (call, { result }) => threadsOf((call as LibraryCall).machine).end(result),
};

export class Threads {
  all: Thread[];
  current: number;
  /** `changed` has the last few entries that this draft has made, which it has yet to put into `published`. */
  private published: ImmutableMap<number, Shared>;
  private changed: Shared[] = [];
  time: number;
  /** Whether any other thread has not been joined. While none has, all that was done happens before all to come. */
  active: boolean;

  /** These last for one step: whether the scheduler has just picked the running thread, and what the step has done. */
  granted = false;
  event: Event | null = null;
  lockTouched: Pointer | null = null;
  /** The words of locks that the step is to release when it ends. */
  readonly stepLocks: { readonly object: Pointer; readonly index: number }[] = [];

  constructor(
    readonly machine: Machine,
    { threads, current, shared, time }: Concurrency,
  ) {
    this.all = threads.slice();
    this.current = current;
    this.published = shared;
    this.time = time;
    this.active = this.countUnjoined() > 1;
  }

  get model(): MemoryModel {
    return this.machine.executable.model;
  }

  /** By the serial number of the block. */
  get shared(): ImmutableMap<number, Shared> {
    for (const one of this.changed) this.published = this.published.set(one.block.serial, one);
    if (this.changed.length > 0) this.changed = [];
    return this.published;
  }

  set shared(shared: ImmutableMap<number, Shared>) {
    this.published = shared;
    this.changed = [];
  }

  private sharedOf(block: Block): Shared | undefined {
    const { changed } = this;
    for (let index = 0; index < changed.length; index++) if (changed[index].block === block) return changed[index];
    return this.published.get(block.serial);
  }

  private share(one: Shared): void {
    let index = 0;
    while (index < this.changed.length && this.changed[index].block !== one.block) index++;
    if (index < MOST_CHANGED) this.changed[index] = one;
    else this.shared = this.shared.set(one.block.serial, one);
  }

  /** `frame` is to stand for the machine's. */
  publish(frame: Frame): Concurrency {
    if (!this.scheduling) this.setAside(frame);
    return { threads: this.all, current: this.current, shared: this.shared, time: this.time };
  }

  private countUnjoined(): number {
    let count = 0;
    for (const { state } of this.all) if (state !== "joined") count++;
    return count;
  }

  /** Whether the thread that ran last has stopped, so that the scheduler acts next. */
  get scheduling(): boolean {
    const { pending, state } = this.all[this.current];
    return pending !== null || state !== "running";
  }

  /** A thread, for writing. */
  own(number: number): Thread {
    const { owner } = this.machine;
    if (this.all[number].owner !== owner) this.all[number] = this.all[number].copyFor(owner);
    return this.all[number];
  }

  /** The running thread, for writing. */
  get thread(): Thread {
    return this.own(this.current);
  }

  /** Takes the running thread's part of the state out of the machine. */
  setAside(frame: Frame = this.machine.frame): void {
    const { thread, machine } = this;
    thread.frame = frame;
    thread.restrictions = machine.restrictions;
  }

  switchTo(number: number): void {
    const { machine } = this;
    const { owner } = machine;
    this.current = number;
    const { thread } = this;
    thread.pending = null;
    machine.frame = thread.frame.owner === owner ? thread.frame : thread.frame.copyFor(owner);
    machine.restrictions = thread.restrictions;
  }

  /** Adds to the schedule. */
  log(deed: Deed, thread: number = this.current, location = this.machine.frame.location): Event {
    this.event = new Event(thread, location, deed);
    this.machine.driver.happened(this.event);
    return this.event;
  }

  /** The view that a release hands on. */
  released(): View {
    const { thread } = this;
    thread.epochEnded = true;
    return thread.view;
  }

  /** A release or an acquire that is no atomic operation. */
  releasedByLock(): View {
    passElsewhere(this.thread);
    return this.released();
  }

  acquireByLock(view: View, release: Event | null): void {
    const { thread, event } = this;
    thread.view = thread.view.join(view);
    passElsewhere(thread);
    if (event && release && release.thread !== this.current) event.after = release;
  }

  /** Lets all the running thread's buffered stores reach memory. */
  drain(): void {
    while (this.thread.buffer.length > 0) this.model.flush(this, this.current, 0);
  }

  segmentsOf(block: Block): Segments {
    return this.sharedOf(block)?.segments ?? NO_SEGMENTS;
  }

  setSegments(block: Block, segments: Segments): void {
    this.share({ block, segments, histories: this.historiesOf(block) });
  }

  /** In order, and none overlaps another. */
  historiesOf(block: Block): readonly History[] {
    return this.sharedOf(block)?.histories ?? NO_HISTORIES;
  }

  history(block: Block, offset: number): History | undefined {
    for (const history of this.historiesOf(block)) if (history.offset === offset) return history;
    return undefined;
  }

  histories(): History[] {
    const histories: History[] = [];
    this.shared.forEach((shared) => void histories.push(...shared.histories));
    return histories;
  }

  setHistories(block: Block, histories: readonly History[]): void {
    this.share({ block, segments: this.segmentsOf(block), histories });
  }

  /** 7.26.5.1p2: what the creator has done happens before the new thread starts. */
  create<State>(
    name: string,
    start: Continuation<State>,
    state: State,
    detached: boolean,
    announce: (identifier: number) => void,
  ): void {
    const { machine, all, current } = this;
    const { executable, memory } = machine;
    const isFree = ({ state, joinedBy, held }: Thread, number: number): boolean =>
      state === "joined" &&
      joinedBy === current &&
      held.length === 0 &&
      all.every(({ pending }) => pending?.joins !== number);
    const free = all.findIndex(isFree);
    const number = free > 0 ? free : all.length;
    if (number >= MOST_THREADS)
      throw new Incomplete(`there are ${MOST_THREADS} threads that have not been joined, which is the limit`);
    const root = new Frame(machine.owner, executable.root, null, 0, []);
    const site = new CallSite(null, [], executable.types.void);
    const continuation = start as Continuation<never>;
    root.waiting = cons({ function: THREAD_FUNCTION, signature: null, site, continuation, state, awaited: null }, null);
    const end = executable.program.functions.find((symbol) => symbol.name === name)?.definition?.end;
    const child = new Thread(machine.owner, name, root, end ?? null);
    child.generation = nextGeneration(this, number);
    announce(identifierOf(number, child));
    child.locals = executable.threadObjects.map(({ block, image }) => {
      const own = allocateObject(machine, block.size, block.origin, true);
      if (image) memory.store(own, 0, image);
      return Pointer.to(own);
    });
    child.detached = detached;
    child.pending = { kind: "call", name: THREAD_FUNCTION.name };
    child.view = this.releasedByLock();
    passElsewhere(child);
    const deed: Deed = { kind: "creates", thread: number, name };
    child.event = this.event ?? this.log(deed);
    child.event.deed = deed;
    all[number] = child;
    this.active = true;
    machine.observer.created(number);
    machine.driver.hadEffect();
  }

  /** The running thread's own instance of an object of thread storage duration. */
  localOf(first: Pointer): Pointer {
    const { locals } = this.all[this.current];
    return locals?.[this.machine.executable.threadObjects.findIndex(({ block }) => block === first.block)] ?? first;
  }

  unwind<State>(next: Continuation<State>, state: State): Transfer {
    const { machine } = this;
    for (; machine.frame.caller; popFrame(machine)) {
      abandonFullExpression(machine);
      changeScope(machine, machine.frame.instruction.scope, null);
    }
    machine.frame.waiting = null;
    return machine.library.proceed(next, state);
  }

  finish(result: Value): Transfer {
    return this.machine.library.proceed(ENDING, { result });
  }

  /** 7.26.5.5p3: the program exits when its last thread ends. */
  end(result: Value): Transfer {
    const { machine, thread, current } = this;
    const isLast = this.all.every((other) => other === thread || other.state !== "running");
    machine.observer.threadEnds(isLast);
    if (isLast) {
      // The exit handlers run after all the threads.
      for (const [number, other] of this.all.entries()) {
        thread.view = thread.view.join(other.view);
        machine.observer.joined(number);
      }
      return exitProgram(machine.library, 0);
    }
    for (const { block } of thread.locals ?? []) releaseObject(machine, block, machine.frame.location);
    endReleaseSequences(this, current);
    thread.cells = NO_CELLS;
    thread.locals &&= [];
    thread.view = this.releasedByLock();
    thread.event = this.log({ kind: "ends" }, current, thread.end ?? machine.frame.location);
    thread.result = result;
    // Its frame keeps a waiting call, which is what brings the scheduler in.
    machine.library.proceed(ENDING, { result: undefined });
    this.setAside();
    thread.state = "finished";
    return TRANSFER;
  }

  /** 7.26.5.6p2: the end of a thread happens before its join returns. */
  join(number: number): Value {
    const { machine } = this;
    const joined = this.own(number);
    const { result } = joined;
    this.acquireByLock(joined.view, joined.event);
    if (this.event) this.event.deed = { kind: "joins", thread: number };
    machine.observer.joined(number);
    joined.state = "joined";
    joined.joinedBy = this.current;
    joined.result = undefined;
    if (this.countUnjoined() === 1) {
      this.active = false;
      this.shared = ImmutableMap();
    }
    return result;
  }

  detach(number: number): void {
    this.own(number).detached = true;
  }
}
