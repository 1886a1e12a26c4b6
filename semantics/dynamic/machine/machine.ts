/**
 * A machine is a private draft of a configuration, which the rules update in place. `publish` freezes the draft, and
 * `load` starts a new one from any published configuration.
 */
import { Map as ImmutableMap } from "immutable";
import type { Block, Origin } from "../../../memory-model/block.js";
import type { List } from "../../../memory-model/list.js";
import type { Location, Note } from "../../../memory-model/location.js";
import type { Memory } from "../../../memory-model/memory.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Target } from "../../../memory-model/target.js";
import type { ArithmeticContext, FloatingEnvironment } from "../../arithmetic/context.js";
import type { UndefinedBehaviour, UndefinedId } from "../../catalogue/index.js";
import type { Lessons } from "../../concurrency/lessons.js";
import { noteAllocation, noteLibraryState, notePlainAccess } from "../../concurrency/plain-accesses.js";
import type { Event } from "../../concurrency/state.js";
import type { Threads } from "../../concurrency/threads.js";
import type { Incomplete } from "../../diagnostics.js";
import type { ByteString, Ending, Surroundings } from "../../library/interface.js";
import type { LibraryCall } from "../calls/library-calls.js";
import type { Executable } from "../code/executable.js";
import type { Contests } from "../contests.js";
import type { Move } from "../expressions/evaluation.js";
import { SYNCHRONIZATION } from "../expressions/sequencing.js";
import type { Footprint } from "../footprint.js";
import { checkRestrictions, type Restriction } from "../objects/restrict.js";
import type { Configuration } from "./configuration.js";
import type { Frame } from "./frame.js";
import { BLOCK_COST, deepestCall, mostOutput, requireRoom, tooMuchOutput } from "./limits.js";
import { Output } from "./output.js";

/** Says, for a report, what taking one of the alternatives means. */
export interface Explanation {
  (choice: number): readonly Note[];
  /** Set for a choice of thread, which the step that follows explains best. */
  readonly isSchedule?: true;
}

/** Whoever runs a machine: it makes the choices, and hears of what is no part of the state. */
export interface Driver {
  /** A number from 0 up to `count`, which is at least 2. A real machine would take one of the first `usual`. */
  choose(count: number, explain: Explanation, usual: number): number;
  /** Hears of a choice of thread that was made for it, because its `lessons` say that the others add nothing. */
  follow(choice: number): void;
  readonly lessons: Lessons;
  /** Whether a choice of thread should come with an explanation. */
  readonly explainsMoves: boolean;
  /** Hears of each step of a schedule. */
  happened(event: Event): void;
  /** For fairness: the threads and buffers that could have moved and did not, and a choice that may not recur for ever. */
  readonly scheduled: ((passedOver: bigint) => void) | null;
  wasUnfair(): void;
  /** Whether the machine should stop at choices, so that the other alternatives can start from there. */
  readonly forks: boolean;
  /** Where to report that an order of evaluation matters; null when nobody will try another. */
  readonly contests: Contests | null;
  /** Takes the output in place of the configuration. */
  readonly output: ((descriptor: 1 | 2, text: ByteString) => void) | null;
  /** For a debugger: sees the moves that a full expression allows, and may take another than the `usual` one. */
  readonly steer?: (
    moves: readonly Move[],
    usual: (machine: Machine, moves: readonly Move[]) => Move | null,
  ) => Move | null;
  warn(message: string, location: Location): void;
  usedAllowance(id: UndefinedId, location: Location): void;
  lookedAtAddress(): void;
}

/** Follows the values that a temporal property reads. */
export interface Monitor {
  /** Whether it is itself reading memory, which is then no access of the program's. */
  readonly isReading: boolean;
  noteRead(block: Block): void;
  beforeWrite(): void;
}

export type Cause =
  | Ending
  | { readonly kind: "deadlock" }
  | { readonly kind: "undefined"; readonly behaviour: UndefinedBehaviour }
  | { readonly kind: "incomplete"; readonly reason: Incomplete };

/** How an execution ended, and the configuration that it ended in. */
export interface Termination {
  readonly cause: Cause;
  readonly configuration: Configuration;
}

export class Machine implements ArithmeticContext {
  frame!: Frame;
  cells = ImmutableMap<string, unknown>();
  stdout = Output.EMPTY;
  stderr = Output.EMPTY;
  footprint: Footprint | null = null;
  restrictions: List<Restriction> = null;
  /** The draft of the thread cells. `threads` is null until the execution first uses a thread, a lock or an atomic. */
  concurrency!: Threads;
  threads: Threads | null = null;
  monitor: Monitor | null = null;
  /** Whether accesses must be reported to `observe`: there is a footprint, a restriction, another thread or a monitor. */
  watching = false;

  /** The steps left before the machine stops of itself. */
  fuel = 0;
  /** Whether it was stopped early, and the fuel that it had then. */
  stopped = false;
  unspent = 0;
  termination: Termination | null = null;
  /** Set by the use of a dangling pointer while a more specific fault may still follow; see pointers.ts. */
  deferred: Termination | null = null;
  /** Whether it has stopped because a choice comes next. */
  atFork = false;
  private resumingAtFork = false;
  private hasChosenMidStep = false;

  floating: FloatingEnvironment | null = null;
  library!: LibraryCall;
  readonly target: Target;
  readonly maxMemory: number;
  readonly deepestCall: number;

  constructor(
    readonly executable: Executable,
    readonly surroundings: Surroundings,
    public memory: Memory,
    public driver: Driver,
  ) {
    this.target = executable.program.target;
    this.maxMemory = executable.settings.maxMemory;
    this.deepestCall = deepestCall(this.maxMemory);
  }

  load(configuration: Configuration): void {
    this.memory = configuration.memory.draft();
    this.threads = configuration.concurrency && this.concurrency.load(configuration.concurrency);
    // The scheduler will take its own copy of the frame of whichever thread it picks.
    this.frame = this.threads?.scheduling ? configuration.frame : configuration.frame.copyFor(this.memory.owner);
    this.hasChosenMidStep = false;
    this.cells = configuration.cells;
    this.stdout = configuration.stdout;
    this.stderr = configuration.stderr;
    this.watch(configuration.footprint, configuration.restrictions);
    this.resumingAtFork = configuration.atFork;
    this.atFork = false;
    this.termination = null;
    this.deferred = null;
  }

  /** The machine must `load` a configuration before it takes another step. */
  publish(): Configuration {
    const { frame, memory, cells, stdout, stderr, footprint, restrictions, atFork } = this;
    return {
      frame,
      memory,
      cells,
      stdout,
      stderr,
      footprint,
      restrictions,
      atFork,
      concurrency: this.threads?.publish() ?? null,
    };
  }

  get location(): Location {
    return this.frame.location;
  }

  /** Stops at the next point where the state is a whole configuration. */
  stop(): void {
    this.stopped = true;
    this.unspent += this.fuel;
    this.fuel = 0;
  }

  end(cause: Cause): void {
    if (this.threads?.active && this.library.running && cause.kind !== "undefined")
      noteLibraryState(this.threads, "the end", true);
    this.termination = { cause, configuration: this.publish() };
    this.stop();
  }

  /** Asked before a step that may choose, while nothing has changed. On a yes, the step must be left to be taken again. */
  stopsAtFork(): boolean {
    if (!this.driver.forks || this.deferred) return false;
    this.atFork = !this.resumingAtFork;
    this.resumingAtFork = false;
    if (this.atFork) this.stop();
    return this.atFork;
  }

  choose(count: number, explain: Explanation, usual = 1): number {
    return count < 2 || this.deferred ? 0 : this.driver.choose(count, explain, usual);
  }

  /** As `choose`, within a step of a thread. A second such choice since the last state is followed by a state. */
  chooseMidStep(count: number, explain: Explanation): number {
    if (count < 2) return 0;
    if (this.hasChosenMidStep && this.driver.forks) this.stop();
    this.hasChosenMidStep = true;
    return this.choose(count, explain);
  }

  allows(id: UndefinedId): boolean {
    if (!this.executable.settings.allow.has(id)) return false;
    this.driver.usedAllowance(id, this.location);
    return true;
  }

  watch(footprint: Footprint | null, restrictions: List<Restriction>): void {
    this.footprint = footprint;
    this.restrictions = restrictions;
    this.watching =
      footprint !== null || restrictions !== null || this.threads?.active === true || this.monitor !== null;
  }

  /** The footprint, if there is one and something as old as `serial` belongs in it. */
  private footprintFor(serial: number): Footprint | null {
    if (this.footprint === null || serial >= this.footprint.firstOwnSerial) return null;
    this.footprint = this.footprint.ownedBy(this.memory.owner);
    return this.footprint;
  }

  /** Hears of every access to memory while `watching`. */
  observe(pointer: Pointer, offset: number, size: number, writes: boolean): void {
    const { block } = pointer;
    if (block.origin.readOnly && block.origin.storage !== "automatic" && block.origin.storage !== "allocated") return;
    const { threads, monitor } = this;
    if (monitor?.isReading) {
      monitor.noteRead(block);
      return;
    }
    if (writes) monitor?.beforeWrite();
    this.observeFootprint(block, offset, size, writes);
    if (this.restrictions !== null) checkRestrictions(this, pointer, offset, size, writes);
    if (threads?.active) notePlainAccess(threads, block, offset, size, writes ? "writes" : "reads");
  }

  observeFootprint(block: Block, offset: number, size: number, writes: boolean): void {
    const { frame } = this;
    this.footprintFor(block.serial)?.touch(
      block,
      offset,
      size,
      frame.operation.counts ? "counts" : writes ? "writes" : "reads",
      frame,
    );
  }

  /** Records a step that other threads can be ordered by, which makes its order with every access matter. */
  observeSynchronization(): void {
    this.observeWhole(SYNCHRONIZATION, true);
  }

  /** Records a use of a library cell, or of an output. */
  observeCell(name: string, writes: boolean): void {
    if (this.footprint !== null) this.observeWhole(name, writes);
    if (this.threads?.active) noteLibraryState(this.threads, name, writes);
  }

  /** Records a use of a library cell or an output, or that a block was found alive or ended. */
  observeWhole(what: Block | string, writes: boolean): void {
    this.footprintFor(typeof what === "string" ? 0 : what.serial)?.touchWhole(what, writes, this.frame);
  }

  allocate(size: number, origin: Origin, zeroed: boolean): Block {
    const used = this.memory.liveBytes + BLOCK_COST * this.memory.slotCount;
    requireRoom(origin.name, size, used, this.maxMemory, origin.location);
    const block = this.memory.allocate(size, origin, zeroed);
    if (this.threads?.active) noteAllocation(this.threads, block);
    return block;
  }

  release(block: Block, location: Location): void {
    if (this.footprint !== null) this.observeWhole(block, true);
    if (this.threads?.active) notePlainAccess(this.threads, block, 0, block.size, "frees");
    this.memory.release(block, location);
  }

  output(descriptor: 1 | 2, text: ByteString): void {
    if (text === "" || this.deferred) return;
    this.observeCell(descriptor === 1 ? "standard output" : "standard error", true);
    if (this.threads?.active && descriptor === 1)
      this.threads.log(() => `prints ${JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text)}`);
    this.fuel -= 8 + (text.length >> 2);
    if (this.driver.output) {
      this.driver.output(descriptor, text);
      return;
    }
    if (this.stdout.length + this.stderr.length + text.length > mostOutput(this.maxMemory))
      throw tooMuchOutput(this.maxMemory);
    if (descriptor === 1) this.stdout = this.stdout.append(text);
    else this.stderr = this.stderr.append(text);
  }
}
