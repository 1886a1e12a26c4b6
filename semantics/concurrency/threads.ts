/** The machine's draft of the thread cells, and the threads' comings and goings (7.26.5). */
import { Map as ImmutableMap } from "immutable";
import type { Block } from "../../memory-model/block.js";
import { cons } from "../../memory-model/list.js";
import { Pointer } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import { Incomplete } from "../diagnostics.js";
import { CallSite, popFrame } from "../dynamic/calls/calls.js";
import { Frame } from "../dynamic/machine/frame.js";
import type { Machine } from "../dynamic/machine/machine.js";
import { abandonFullExpression, changeScope } from "../dynamic/statements/scopes.js";
import { exitProgram } from "../library/exit.js";
import { type Continuation, defineBuiltin, TRANSFER, type Transfer } from "../library/interface.js";
import type { ThreadFacts } from "../library/threading.js";
import type { Lessons } from "./lessons.js";
import type { MemoryModel } from "./models/model.js";
import { passElsewhere } from "./models/seq-cst.js";
import { type Concurrency, type Event, type History, type Shared, Thread } from "./state.js";
import { join, raise, type View } from "./views.js";

const MOST_THREADS = 1024;
const THREAD_FUNCTION = defineBuiltin("the thread", () => undefined);

export class Threads {
  all: Thread[] = [];
  current = 0;
  shared = ImmutableMap<number, Shared>();
  continues = false;
  time = 1;
  /** Whether any other thread has not been joined. While none has, nothing here is kept or consulted. */
  active = false;

  /** The rest is no part of the state. Whether the scheduler has just picked the running thread, and its event. */
  granted = false;
  /** Whether it was picked because it `continues`. */
  wasForced = false;
  event: Event | null = null;
  /** Whether the access being made is an atomic one, which does its own checking. */
  synchronizing = false;
  /** The thread that allocated each automatic block that is assumed to be its alone. */
  readonly privateTo = new WeakMap<Block, number>();

  constructor(
    readonly machine: Machine,
    public model: MemoryModel,
  ) {}

  /** With the one thread that has run so far. */
  start(): this {
    const { memory, frame } = this.machine;
    return this.load({
      threads: [new Thread(memory.owner, "main", frame, null)],
      current: 0,
      shared: ImmutableMap(),
      continues: false,
      time: 1,
    });
  }

  get lessons(): Lessons {
    return this.machine.driver.lessons;
  }

  load({ threads, current, shared, continues, time }: Concurrency): this {
    this.all = threads.slice();
    this.current = current;
    this.shared = shared;
    this.continues = continues;
    this.time = time;
    this.active = this.countUnjoined() > 1;
    this.granted = false;
    this.event = null;
    this.synchronizing = false;
    return this;
  }

  publish(): Concurrency {
    if (!this.scheduling) this.setAside();
    return {
      threads: this.all,
      current: this.current,
      shared: this.shared,
      continues: this.continues,
      time: this.time,
    };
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
    const { owner } = this.machine.memory;
    if (this.all[number].owner !== owner) this.all[number] = this.all[number].copyFor(owner);
    return this.all[number];
  }

  /** The running thread, for writing. */
  get thread(): Thread {
    return this.own(this.current);
  }

  /** Takes the running thread's part of the state out of the machine. */
  setAside(): void {
    const { thread, machine } = this;
    thread.frame = machine.frame;
    thread.footprint = machine.footprint;
    thread.restrictions = machine.restrictions;
  }

  switchTo(number: number): void {
    const { machine } = this;
    const { owner } = machine.memory;
    this.current = number;
    const { thread } = this;
    thread.pending = null;
    machine.frame = thread.frame.owner === owner ? thread.frame : thread.frame.copyFor(owner);
    machine.watch(thread.footprint, thread.restrictions);
  }

  /** Adds to the schedule. */
  log(action: () => string, thread: number = this.current, location = this.machine.location): Event {
    this.event = { thread, location, action };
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

  history(block: Block, offset: number): History | undefined {
    return this.shared.get(block.serial)?.histories.find((history) => history.offset === offset);
  }

  histories(): History[] {
    const histories: History[] = [];
    this.shared.forEach((shared) => void histories.push(...shared.histories));
    return histories;
  }

  /** It takes the place of those that it overlaps. */
  setHistory(history: History): void {
    const { block, offset, size } = history;
    const { segments = [], histories = [] } = this.shared.get(block.serial) ?? {};
    const others = histories.filter((other) => other.offset + other.size <= offset || offset + size <= other.offset);
    // Contention is found by where an object starts, so objects that overlap otherwise would hide it.
    if (this.machine.executable.allowsRaces && histories.some((one) => one.offset !== offset && !others.includes(one)))
      this.lessons.learn("everything");
    const updated = others.length === 0 ? [history] : [...others, history].sort((a, b) => a.offset - b.offset);
    this.shared = this.shared.set(block.serial, { block, segments, histories: updated });
  }

  create<State>(
    name: string,
    start: Continuation<State>,
    state: State,
    detached: boolean,
    announce: (thread: number) => void,
  ): void {
    const { machine, all, current } = this;
    const { executable, memory } = machine;
    const free = all.findIndex(
      (other) => other.state === "joined" && other.joinedBy === current && other.held.length === 0,
    );
    const number = free > 0 ? free : all.length;
    if (number >= MOST_THREADS)
      throw new Incomplete(`there are ${MOST_THREADS} threads that have not been joined, which is the limit`);
    announce(number);
    const root = new Frame(memory.owner, executable.root, null, 0, []);
    const site = new CallSite(null, [], executable.types.void);
    const continuation = start as Continuation<never>;
    root.waiting = cons({ function: THREAD_FUNCTION, signature: null, site, continuation, state, awaited: null }, null);
    const end = executable.program.functions.find((symbol) => symbol.name === name)?.definition?.end;
    const child = new Thread(memory.owner, name, root, end ?? null);
    child.detached = detached;
    child.pending = { kind: "call", name: THREAD_FUNCTION.name, key: THREAD_FUNCTION.name };
    child.view = this.releasedByLock();
    const { thread: parent } = this;
    child.lineage = raise(parent.lineage, number, (parent.lineage[number] ?? 0) + 1);
    parent.lineage = raise(parent.lineage, current, parent.lineage[current] + 1);
    passElsewhere(child);
    child.event = this.event ?? this.log(() => "");
    child.event.action = () => `starts thread ${number} in \`${name}\``;
    child.locals = executable.threadObjects.map(({ block, image }) => {
      const own = machine.allocate(block.size, block.origin, true);
      if (image) memory.write(own, 0, image);
      return Pointer.to(own);
    });
    all[number] = child;
    this.active = true;
    machine.watch(machine.footprint, machine.restrictions);
    machine.observeSynchronization();
  }

  /** The running thread's own instance of an object of thread storage duration. */
  localOf(first: Pointer): Pointer {
    const { locals } = this.all[this.current];
    return locals?.[this.machine.executable.threadObjects.findIndex(({ block }) => block === first.block)] ?? first;
  }

  about(number: number): ThreadFacts | undefined {
    return this.all[number];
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

  /** The end is a step of its own, which waits for the thread's stores to reach memory. */
  private readonly ending: Continuation<{ result: Value }> = {
    name: "thread end",
    step: () => ({ kind: "private" }),
    resume: (_, { result }) => this.end(result),
  };

  finish(result: Value): Transfer {
    return this.machine.library.proceed(this.ending, { result });
  }

  private end(result: Value): Transfer {
    const { machine, thread, current } = this;
    if (this.all.every((other) => other === thread || other.state !== "running")) {
      // The exit handlers run after all the threads.
      for (const other of this.all) {
        thread.view = thread.view.join(other.view);
        thread.lineage = join(thread.lineage, other.lineage);
      }
      return exitProgram(machine.library, 0);
    }
    for (const { block } of thread.locals ?? []) machine.release(block, machine.location);
    machine.cells = machine.cells.filter((_, name) => !name.endsWith(` of thread ${current}`));
    thread.locals &&= [];
    thread.view = this.releasedByLock();
    thread.event = this.log(() => "ends", current, thread.end ?? machine.location);
    thread.result = result;
    // Its frame keeps a waiting call, which is what brings the scheduler in.
    machine.library.proceed(this.ending, { result: undefined });
    this.setAside();
    thread.state = "finished";
    return TRANSFER;
  }

  join(number: number): Value {
    const { machine } = this;
    const joined = this.own(number);
    const { result } = joined;
    this.acquireByLock(joined.view, joined.event);
    if (this.event) this.event.action = () => `joins thread ${number}`;
    this.thread.lineage = join(this.thread.lineage, joined.lineage);
    joined.state = "joined";
    joined.joinedBy = this.current;
    joined.result = undefined;
    if (this.countUnjoined() === 1) {
      this.active = false;
      this.shared = ImmutableMap();
      machine.watch(machine.footprint, machine.restrictions);
    }
    return result;
  }

  detach(number: number): void {
    this.own(number).detached = true;
  }
}
