/** Enters generated code, applies the rules that it asks for, and makes a whole configuration again when it stops. */

import type { Value } from "../../../memory-model/values.js";
import type { Fault } from "../../../semantics/catalogue/index.js";
import { returnFromCall } from "../../../semantics/dynamic/calls/calls.js";
import type { Executable } from "../../../semantics/dynamic/code/executable.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import { type Frame, NO_BELONGINGS } from "../../../semantics/dynamic/machine/frame.js";
import { BLOCK_COST } from "../../../semantics/dynamic/machine/limits.js";
import { TRANSFER, type Transfer } from "../../../semantics/library/interface.js";
import type { Reductions } from "../../reduction/reductions.js";
import { type Arena, small } from "../arena/arena.js";
import { Cells } from "../arena/cells.js";
import { Collector } from "../arena/collector.js";
import { Cell, Global, Held, Leniency, SiteRecord, STACK, Stop } from "../arena/layout.js";
import { Residence } from "../arena/residence.js";
import type { ResidentMemory } from "../arena/resident-memory.js";
import type { Resumption } from "../walk.js";
import { arrayOf } from "../walk.js";
import type { Compiled } from "../wasm/linker.js";
import { Activations } from "./activations.js";
import { Callees } from "./callees.js";
import { Learning } from "./learning.js";
import { Listeners } from "./listeners.js";
import { Sites, type Task } from "./sites.js";

/** Where a routine's code can be entered. */
export interface Entrance {
  readonly label: number;
  readonly point: number;
}

/** How the code has stopped: for want of fuel, after a rule that has moved control, or to have walk.ts go on. */
export type Halt = "paused" | "moved" | "not entered" | Resumption;

/** Thrown through the code, which has all its state in the arena. */
const DECLINED = Symbol("declined");

const LENIENCY: Readonly<Record<string, number>> = {
  "trailing-array": Leniency.trailing,
  "misaligned-pointer": Leniency.misaligned,
  "signed-overflow": Leniency.wrapping,
  "invalid-shift": Leniency.wrapping,
  "dangling-pointer-value": Leniency.dangling,
};

export class Runner {
  readonly residence: Residence;
  readonly cells: Cells;
  readonly activations: Activations;
  readonly sites: Sites;
  readonly learning: Learning;
  readonly listeners: Listeners;
  readonly callees: Callees;
  private readonly collector: Collector;
  private machine!: Draft;
  private readonly budget: number;
  /** The blocks that generated code has allocated, in all executions. */
  private made = 0;
  /** The site whose rule is being applied, or 0. */
  private site = 0;
  private hasLearnedAfterUndefined = false;

  constructor(
    readonly arena: Arena,
    executable: Executable,
  ) {
    this.residence = new Residence(arena);
    this.cells = new Cells(this.residence);
    this.activations = new Activations(arena, this.cells);
    this.sites = new Sites(arena, executable.settings.strictUnions);
    this.learning = new Learning(this.residence, executable);
    this.listeners = new Listeners(this.residence, this.sites);
    this.collector = new Collector(this.residence);
    this.budget = Math.floor(Math.min(executable.settings.maxMemory, 2 ** 50));
    Object.assign(arena.linker.supplied, {
      byRule: (site: number, cells: number) => this.byRule(site >>> 0, cells),
      callOut: (site: number, cells: number) => this.callOut(site >>> 0, cells),
      handOverLog: () => this.listeners.handOverLog(this.machine),
      findRecordings: (reference: number) => this.listeners.findRecordings(this.machine, reference >>> 0),
      findCarried: (stamp: number) => this.learning.findCarried(stamp),
      findStampFacts: (stamp: number) => this.learning.findStampFacts(stamp),
      findCopiedStamps: (descriptor: number) => this.learning.findCopiedStamps(this.machine, descriptor >>> 0),
    });
    this.callees = new Callees(this.residence, this.learning);
  }

  /** `continues` says that nothing has happened to the execution since the code last paused. */
  run(machine: Draft, frame: Frame, code: Compiled, { label, point }: Entrance, continues: boolean): Halt {
    const { activations, cells } = this;
    const reductions = machine.observer as Reductions;
    const isUnsettled = !continues || machine !== this.machine;
    this.machine = machine;
    this.residence.hold(machine.memory as ResidentMemory);
    const hasCollected = this.collector.collectIfDue(this.made);
    this.listeners.update(machine, isUnsettled || hasCollected);
    if (!activations.enter(frame, point)) return "not entered";
    if (frame.saved !== null) cells.write(Global.result, activations.points[point].yields, frame.result);
    frame.result = undefined;
    this.giveCounts();
    reductions.onFault = this.wentOnFrom;
    try {
      return this.halt(code(STACK, 0, frame.depth - 1, label) === 0 ? null : this.arena.word(Global.stop));
    } catch (thrown) {
      if (thrown !== DECLINED) throw thrown;
      return this.halt(Stop.declined);
    } finally {
      reductions.onFault = null;
      this.site = 0;
      activations.leave();
    }
  }

  /** An execution that has passed no fault must not profit by one that has, even if it passes one before it enters the code. */
  forgetFaultsOfOthers({ afterUndefined }: Draft): void {
    if (afterUndefined || !this.hasLearnedAfterUndefined) return;
    this.sites.forget();
    this.learning.forget();
    this.hasLearnedAfterUndefined = false;
  }

  private readonly wentOnFrom = ({ allowance }: Fault): void => {
    if (this.site !== 0) this.arena.words[(this.site + SiteRecord.leniency) >>> 2] |= LENIENCY[allowance ?? ""] ?? 0;
    this.hasLearnedAfterUndefined ||= this.machine.afterUndefined;
  };

  /** `stop` is null if the first frame has returned with fuel to spare. */
  private halt(stop: number | null): Halt {
    const { machine, activations, arena, cells } = this;
    if (stop === Stop.transferred) return "moved";
    this.takeCounts();
    if (stop === null || arena.word(Global.frame) === 0) {
      // The step that takes up the caller is paid for by `step`.
      if (stop === null) machine.fuel++;
      machine.frame = activations.dropAll();
      machine.frame.at = activations.pointAt(STACK).root;
      machine.frame.saved = null;
      returnFromCall(machine, cells.read(Global.result));
      return "moved";
    }
    const { point } = activations;
    const { operation, stage, spots } = point;
    const address = arena.word(Global.frame);
    activations.share(machine, null, stage === "calling");
    if (stage === "calling") machine.frame.result = cells.read(Global.result);
    if (stop !== Stop.declined) return "paused";
    if (stage !== "done") return null;
    activations.recordSpots(machine, spots);
    return { operation, stack: activations.stackAt(point, address) };
  }

  private giveCounts(): void {
    const { arena, machine } = this;
    const { nextSerial, liveCount, liveBytes } = machine.memory;
    arena.setWord(Global.fuel, machine.fuel);
    arena.setWide(Global.nextSerial, nextSerial);
    arena.setWord(Global.liveCount, liveCount);
    arena.setWide(Global.room, this.budget - liveBytes - BLOCK_COST * liveCount);
  }

  /** Brings the machine up to date with what the code has counted and logged. */
  private takeCounts(): void {
    const { arena, machine } = this;
    if (arena.word(Global.logged) !== 0) this.listeners.handOverLog(machine);
    const { memory } = machine;
    const nextSerial = arena.wide(Global.nextSerial);
    machine.fuel = arena.word(Global.fuel) | 0;
    this.made += nextSerial - memory.nextSerial;
    memory.nextSerial = nextSerial;
    memory.liveCount = arena.word(Global.liveCount);
    memory.liveBytes = small(this.budget - arena.wide(Global.room) - BLOCK_COST * memory.liveCount);
  }

  private apply(task: Task, site: number, first: number, isCall: boolean): Value | Transfer {
    const { machine, cells } = this;
    this.takeCounts();
    this.activations.share(machine, task.operation, isCall);
    const values = arrayOf();
    for (let index = 0; index < task.operands; index++) values.push(cells.read(first + index * Cell.bytes));
    this.site = site;
    const result = task.apply(machine, values, site, first);
    this.site = 0;
    return result;
  }

  private byRule(site: number, first: number): void {
    const { machine } = this;
    const task = this.sites.taskAt(site);
    const fuel = this.arena.word(Global.fuel) | 0;
    const result = this.apply(task, site, first, false) as Value;
    const fits = task.result === Held.nothing || this.cells.write(Global.result, task.result, result);
    const declines = !fits && task.manner === "again";
    // It will be paid for when it is done again.
    if (declines && !machine.stopped) machine.fuel = fuel;
    this.activations.resume();
    this.giveCounts();
    if (task.manner === "unsettling") this.listeners.update(machine, true);
    if (declines) throw DECLINED;
  }

  private callOut(site: number, first: number): number {
    const { machine, activations } = this;
    const { memory } = machine;
    const task = this.sites.taskAt(site);
    const result = this.apply(task, site, task.hasPointer ? first - Cell.bytes : first, true);
    if (result !== TRANSFER) {
      const { frame } = machine;
      // Only `returnFromCall` deals with belongings, so such a frame must be the first.
      const mayGoOn =
        machine.fuel > 0 && machine.memory === memory && (frame.belongings === NO_BELONGINGS || activations.isInFirst);
      if (mayGoOn) {
        activations.resume();
        this.giveCounts();
        this.listeners.update(machine, machine.threads !== null);
        this.cells.write(Global.result, task.result, result);
        return 0;
      }
      frame.result = result;
      // To take the frame up again costs a step that walk.ts would not have paid.
      if (machine.fuel > 0) machine.fuel++;
    }
    this.arena.setWord(Global.stop, Stop.transferred);
    return 1;
  }
}
