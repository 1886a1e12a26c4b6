/**
 * A machine is a private draft of a configuration, which the rules update in place. `publish` freezes the draft, and
 * `load` starts a new one from any published configuration.
 */
import { Map as ImmutableMap } from "immutable";
import type { Block, Origin } from "../../memory-model/block.js";
import type { List } from "../../memory-model/list.js";
import type { Location, Note } from "../../memory-model/location.js";
import type { Memory } from "../../memory-model/memory.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Target } from "../../memory-model/target.js";
import type { ArithmeticContext, FloatingEnvironment } from "../arithmetic/context.js";
import type { UndefinedBehaviour, UndefinedId } from "../catalogue/index.js";
import type { Incomplete } from "../diagnostics.js";
import type { ByteString, Ending, Surroundings } from "../library/interface.js";
import type { Configuration } from "./configuration.js";
import type { Contests } from "./contests.js";
import type { Move } from "./evaluation.js";
import type { Executable } from "./executable.js";
import type { Footprint } from "./footprint.js";
import type { Frame } from "./frame.js";
import type { LibraryCall } from "./library-calls.js";
import { deepestCall, mostOutput, requireRoom, tooMuchOutput } from "./limits.js";
import { Output } from "./output.js";
import { checkRestrictions, type Restriction } from "./restrict.js";

/** Says, for a report, what taking one of the alternatives means. */
export type Explanation = (choice: number) => readonly Note[];

/** Whoever runs a machine: it makes the choices, and hears of what is no part of the state. */
export interface Driver {
  /** A number from 0 up to `count`, which is at least 2. */
  choose(count: number, explain: Explanation): number;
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

export type Cause =
  | Ending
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
  /** Whether accesses must be reported to `observe`: there is a footprint or a restriction. */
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
    this.frame = configuration.frame.copyFor(this.memory.owner);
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
    return { frame, memory, cells, stdout, stderr, footprint, restrictions, atFork };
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

  choose(count: number, explain: Explanation): number {
    return count < 2 || this.deferred ? 0 : this.driver.choose(count, explain);
  }

  allows(id: UndefinedId): boolean {
    if (!this.executable.settings.allow.has(id)) return false;
    this.driver.usedAllowance(id, this.location);
    return true;
  }

  watch(footprint: Footprint | null, restrictions: List<Restriction>): void {
    this.footprint = footprint;
    this.restrictions = restrictions;
    this.watching = footprint !== null || restrictions !== null;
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
    this.footprintFor(block.serial)?.touch(block, offset, size, writes, this.frame);
    if (this.restrictions !== null) checkRestrictions(this, pointer, offset, size, writes);
  }

  /** Records a use of a library cell or an output, or that a block was found alive or ended. */
  observeWhole(what: Block | string, writes: boolean): void {
    this.footprintFor(typeof what === "string" ? 0 : what.serial)?.touchWhole(what, writes, this.frame);
  }

  allocate(size: number, origin: Origin, zeroed: boolean): Block {
    requireRoom(origin.name, size, this.memory.liveBytes, this.maxMemory, origin.location);
    return this.memory.allocate(size, origin, zeroed);
  }

  release(block: Block, location: Location): void {
    if (this.footprint !== null) this.observeWhole(block, true);
    this.memory.release(block, location);
  }

  output(descriptor: 1 | 2, text: ByteString): void {
    if (text === "" || this.deferred) return;
    this.observeWhole(descriptor === 1 ? "standard output" : "standard error", true);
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
