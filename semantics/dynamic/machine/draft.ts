/**
 * A private draft of a configuration, which the rules rewrite in place. `publish` ends it, and `load` starts a new one
 * from any published configuration. Rules see it as a `Machine`; the rest is for whoever calls `step`.
 */

import type { List } from "../../../memory-model/list.js";
import type { Memory, MemoryDraft } from "../../../memory-model/memory.js";
import type { FloatingEnvironment } from "../../arithmetic/context.js";
import type { Fault, UndefinedBehaviour } from "../../catalogue/index.js";
import { refuse } from "../../catalogue/index.js";
import { Threads } from "../../concurrency/threads.js";
import type { Surroundings } from "../../library/interface.js";
import type { Within } from "../../policy.js";
import { LibraryCall } from "../calls/library-call.js";
import type { Executable } from "../code/executable.js";
import type { Restriction } from "../objects/restrict.js";
import type { Cause, Configuration } from "./configuration.js";
import type { Choice, Driver } from "./driver.js";
import { Frame } from "./frame.js";
import type { Postponed } from "./lookahead.js";
import { lookingAhead } from "./lookahead.js";
import type { Machine } from "./machine.js";
import type { Observer } from "./observer.js";
import { Processes } from "./processes.js";

let lastOwner = 0;
const PUBLISHED = -1;

export class Draft implements Machine {
  owner = ++lastOwner;
  frame: Frame;
  restrictions: List<Restriction> = null;
  threads: Threads | null = null;
  readonly library: LibraryCall;
  readonly processes = new Processes(this);
  actor: string | null = null;
  /** Set within the first step only, while the initializer of a static object is evaluated. */
  initializing: Within | null = null;
  floating: FloatingEnvironment | null = null;
  ending: Cause | null = null;
  postponed: Postponed | null = null;
  /** Whether its last step has looked ahead, and ended at a fault further on. */
  endedFurtherOn = false;
  /** For a debugger that knows of that fault, and wants to take the steps up to it one by one. */
  overlooksDangling = false;
  afterUndefined = false;

  /** The steps left before it stops of itself. */
  fuel = 0;
  /** Whether it was stopped early, and the fuel that it had then. */
  stopped = false;
  unspent = 0;
  /** Whether it has stopped because a choice comes next. */
  atFork = false;
  private resumingAtFork = false;
  private hasChosenMidStep = false;

  constructor(
    readonly executable: Executable,
    surroundings: Surroundings,
    public memory: MemoryDraft,
    public driver: Driver,
    readonly observer: Observer,
  ) {
    this.frame = new Frame(this.owner, executable.root, null, 0, []);
    this.library = new LibraryCall(this, surroundings);
    observer.attach(this);
  }

  load(configuration: Configuration): void {
    const { concurrency, frame } = configuration;
    this.owner = ++lastOwner;
    this.memory = configuration.memory.draft();
    this.threads = concurrency && new Threads(this, concurrency);
    // The scheduler will take its own copy of the frame of whichever thread it picks.
    this.frame = this.threads?.scheduling ? frame : frame.copyFor(this.owner);
    this.restrictions = configuration.restrictions;
    this.library.cells = configuration.cells;
    this.library.stdout = configuration.stdout;
    this.library.stderr = configuration.stderr;
    this.processes.parked = configuration.parked;
    this.ending = configuration.ending;
    this.afterUndefined = configuration.afterUndefined;
    this.observer.load(configuration.observed);
    this.resumingAtFork = configuration.atFork;
    this.atFork = false;
    this.endedFurtherOn = false;
    this.hasChosenMidStep = false;
  }

  /** The draft can still be looked at, but must `load` a configuration before it takes another step. */
  publish(): Configuration {
    const configuration = this.configurationWith(this.frame, this.memory.publish());
    this.owner = PUBLISHED;
    return configuration;
  }

  /** A configuration that stays as it is while this draft goes on, even in the middle of a rule. */
  private snapshot(): Configuration {
    const frames: Frame[] = [];
    for (let frame: Frame | null = this.frame; frame; frame = frame.caller) frames.push(frame);
    const stack = frames.reduceRight<Frame | null>((caller, frame) => frame.copyFor(PUBLISHED, caller), null);
    const configuration = this.configurationWith(stack as Frame, this.memory.snapshot());
    this.owner = ++lastOwner;
    if (this.threads) this.threads.all = this.threads.all.slice();
    return configuration;
  }

  private configurationWith(frame: Frame, memory: Memory): Configuration {
    const { restrictions, ending, afterUndefined, atFork, threads, observer } = this;
    const { cells, stdout, stderr } = this.library;
    const concurrency = threads?.publish(frame) ?? null;
    return {
      frame,
      memory,
      cells,
      stdout,
      stderr,
      restrictions,
      concurrency,
      parked: this.processes.parked,
      ending,
      afterUndefined,
      atFork,
      observed: observer.publish(),
    };
  }

  refuel(fuel: number): void {
    if (this.owner === PUBLISHED || this.ending)
      throw new Error("a published or ended configuration cannot take a step");
    this.fuel = fuel;
    this.unspent = 0;
    this.stopped = false;
  }

  spend(steps: number): void {
    this.fuel -= steps;
  }

  /** Stops at the next point where the state is a whole configuration. */
  stop(): void {
    this.stopped = true;
    this.unspent += this.fuel;
    this.fuel = 0;
  }

  end(cause: Cause): void {
    this.observer.ends(cause);
    this.ending = cause;
    this.stop();
  }

  failSoon(behaviour: UndefinedBehaviour): void {
    if (this.postponed || this.overlooksDangling) return;
    this.postponed = { behaviour, configuration: this.snapshot(), driver: this.driver };
    this.driver = lookingAhead(this.driver);
    this.stop();
  }

  stopsAtFork(): boolean {
    if (!this.driver.forks) return false;
    this.atFork = !this.resumingAtFork;
    this.resumingAtFork = false;
    if (this.atFork) this.stop();
    return this.atFork;
  }

  choose(count: number, choice: Choice, usual = 1): number {
    return count < 2 ? 0 : this.driver.choose(count, choice, usual);
  }

  /** It stops soon after, so that few choices lie between two states. Among threads, the next step brings a state anyway. */
  chooseMidStep(count: number, choice: Choice): number {
    if (count < 2) return 0;
    if (this.driver.forks && (this.hasChosenMidStep || !this.threads?.active)) this.stop();
    this.hasChosenMidStep = true;
    return this.choose(count, choice);
  }

  meet(fault: Fault): void {
    const { policy } = this.executable.settings;
    const { location, routine } = this.frame;
    const allowance = policy.allowanceFor(fault, location, this.initializing ?? routine.symbol);
    if (allowance !== null) this.driver.usedAllowance(allowance, location);
    else if (!policy.keepsGoing) refuse(fault);
    else {
      this.driver.passes(fault);
      this.afterUndefined = true;
    }
    this.observer.wentOnFrom(fault);
  }
}
