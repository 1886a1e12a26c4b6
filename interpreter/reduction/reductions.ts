/**
 * The observer through which every reduction hears of an execution. It only hands each event to those that want it;
 * the assumptions and the arguments are in their modules.
 */

import type { Block } from "../../memory-model/block.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import type { SharedAccess } from "../../semantics/concurrency/races.js";
import type { ThreadMove } from "../../semantics/concurrency/scheduler.js";
import type { AtomicOperation, BufferedStore, History, Message, Pending } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Instruction, Routine } from "../../semantics/dynamic/code/routine.js";
import type { Cause, Configuration } from "../../semantics/dynamic/machine/configuration.js";
import { strandsOf } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { observesFloatingEnvironment } from "../../semantics/library/fenv.js";
import type { MemoryOrder } from "../../semantics/library/threading.js";
import type { Clock } from "../../semantics/library/time/clock.js";
import { CLOCK } from "../../semantics/library/time/clock.js";
import { Digests } from "../fingerprint/digest.js";
import type { Graph } from "../search/graph.js";
import type { Shortcut, Shortcuts } from "../shortcuts.js";
import { AmongOrders } from "./among-orders.js";
import { CallSummaries, maySummarize } from "./call-summaries/summaries.js";
import { CycleProviso } from "./cycle-proviso.js";
import { DeadlineClock, makesDeadlines } from "./deadline-clock.js";
import { SYNCHRONIZATION } from "./footprint.js";
import { afterCreation, afterJoin } from "./fork-join.js";
import { HistoryPruning } from "./history-pruning.js";
import { InterleavingFirst } from "./interleaving-first.js";
import { canTellLastThread, LAST_THREAD } from "./last-thread.js";
import { LazyLoads } from "./lazy-loads.js";
import { Locksets } from "./locksets.js";
import type { Observed } from "./observed.js";
import { NOTHING_OBSERVED, observedIn } from "./observed.js";
import { OperandOrder } from "./operand-order.js";
import type { OrderPlan } from "./order-plan.js";
import { PersistentSets } from "./persistent-sets.js";
import { RaceRecords } from "./race-records.js";
import { RepeatedStores } from "./repeated-stores.js";
import { confineLaggards } from "./sleep-sets.js";
import { mayBeSymmetric, Symmetry } from "./symmetry.js";
import { UnusedSynchronization } from "./unused-synchronization.js";
import { UpdateOnly } from "./update-only.js";
import { assumeWholeObjects } from "./whole-objects.js";

/** The shortcuts that rest on assumptions, or on trying other executions. A single execution can take none of them. */
const FOR_SEARCHES: readonly Shortcut[] = [
  ...RaceRecords.SERVES,
  "operand-order",
  "interleaving-first",
  "lazy-loads",
  "sleep-sets",
  "update-only",
  "repeated-stores",
  "unused-synchronization",
  "call-summaries",
  "one-location",
  "commuting-updates",
  "symmetry",
  "woken-waits",
  "deadline-clock",
];

export function forOneExecution(shortcuts: Shortcuts): Shortcuts {
  return new Set([...shortcuts].filter((name) => !FOR_SEARCHES.includes(name)));
}

export class Reductions extends AmongOrders {
  private readonly wholeObjects = assumeWholeObjects(this.refinement);
  readonly persistentSets: PersistentSets;
  readonly cycleProviso: CycleProviso;
  readonly interleavingFirst: InterleavingFirst;
  readonly historyPruning: HistoryPruning;
  readonly unusedSynchronization: UnusedSynchronization;
  readonly symmetry: Symmetry | null;
  readonly deadlineClock: DeadlineClock | null;
  /** Hears before each store to memory, to follow a temporal property. */
  monitor: { beforeWrite(): void } | null = null;
  /** Answers `threadToMove` instead, for a search that leaves schedules out on purpose. */
  scheduler: ((moves: readonly ThreadMove[]) => number) | null = null;

  /** How many steps have been scheduled since the budget last asked. */
  stepsOfThreads = 0;

  private readonly locksets: Locksets;
  private readonly raceRecords: RaceRecords | null;
  private readonly lazyLoads: LazyLoads | null;
  private readonly updateOnly: UpdateOnly;
  private readonly repeatedStores: RepeatedStores;
  private observed = NOTHING_OBSERVED;
  /** Whether the present step ends the last thread, which then goes on from all the others without joining them. */
  private isLastEnding = false;

  constructor(plan: OrderPlan, shortcuts: Shortcuts) {
    super(plan, shortcuts);
    const { refinement, wholeObjects } = this;
    const on = (name: Shortcut): boolean => shortcuts.has(name);
    this.locksets = new Locksets(refinement, on("locksets"));
    const { executable } = plan;
    const { monitored, policy } = executable.settings;
    // Otherwise plain accesses are steps, or an execution goes on from a race.
    const isPlain = !executable.allowsRaces && !monitored && !policy.keepsGoing;
    this.persistentSets = new PersistentSets(
      refinement,
      on("persistent-sets"),
      this.locksets,
      wholeObjects,
      on("commuting-updates") && isPlain,
    );
    this.symmetry = on("symmetry") && isPlain && mayBeSymmetric(executable) ? new Symmetry(refinement) : null;
    this.deadlineClock =
      on("deadline-clock") && makesDeadlines(executable) && !monitored ? new DeadlineClock(refinement) : null;
    this.raceRecords = RaceRecords.SERVES.some(on)
      ? new RaceRecords(refinement, shortcuts, this.locksets, this.persistentSets, this.symmetry)
      : null;
    this.cycleProviso = new CycleProviso(refinement, plan, this.persistentSets);
    this.interleavingFirst = new InterleavingFirst(refinement, on("interleaving-first"), on("one-location") && isPlain);
    this.lazyLoads = on("lazy-loads") ? new LazyLoads(this.persistentSets) : null;
    this.updateOnly = new UpdateOnly(refinement, on("update-only"), this.persistentSets);
    this.historyPruning = new HistoryPruning(refinement, on("history-pruning"), this.updateOnly);
    this.repeatedStores = new RepeatedStores(refinement, on("repeated-stores"), this.persistentSets);
    this.unusedSynchronization = new UnusedSynchronization(
      refinement,
      on("unused-synchronization"),
      wholeObjects,
      plan.executable.allowsRaces,
    );
  }

  /** Between two passes. */
  settle(): void {
    this.refinement.settle();
    this.dependence?.updatePlan();
    this.cycleProviso.updatePlan();
    this.persistentSets.commuting?.settle();
    this.raceRecords?.privateBlocks.settle();
    this.interleavingFirst.settle();
    this.callSummaries?.clear();
  }

  /** A pass is over. What it has learned on the way must not change the paths that are now taken again. */
  endPass(): void {
    if (this.persistentSets.commuting) this.persistentSets.commuting.isRetracing = true;
    if (this.raceRecords) this.raceRecords.privateBlocks.adopted = null;
  }

  /** `partial` has the states at which some thread was not tried. */
  checkCycles(graph: Graph, partial: ReadonlyMap<number, Operation>, bottom: Routine): void {
    this.persistentSets.commuting?.sums.checkCycles(() => graph.hasCycle());
    if (!this.refinement.hasRefuted) this.cycleProviso.check(graph, partial, bottom);
  }

  /** What is under way in a configuration never finishes: the execution has ended there, or, with no `cause`, loops for ever. */
  leavesUnfinished(configuration: Configuration, cause: Cause | null): void {
    const isFault = cause?.kind === "undefined";
    for (const { frame } of strandsOf(configuration)) this.dependence?.addStack(frame, isFault);
    const threads = configuration.concurrency?.threads ?? [];
    if (!isFault) this.symmetry?.checkEnd(observedIn(configuration), threads);
    if (cause) return;
    this.persistentSets.commuting?.neverEnd(threads);
    if (configuration.cells.has(CLOCK.name)) this.deadlineClock?.refute();
  }

  /** The indices of the moves at a choice of thread that need to be tried; null for all. */
  movesToTry(moves: readonly ThreadMove[]): number[] | null {
    return this.symmetry?.movesToTry(this.threads, moves) ?? null;
  }

  /** The events among threads come only while there are some. */
  private get threads(): Threads {
    return this.machine.threads as Threads;
  }

  override attach(machine: Machine): void {
    this.machine = machine;
    this.operandOrder = this.dependence && new OperandOrder(machine, this.plan, this.dependence);
    if (this.operandOrder && this.shortcuts.has("call-summaries") && maySummarize(machine.executable))
      this.callSummaries = new CallSummaries(
        machine as Draft,
        this.plan,
        this.operandOrder,
        new Digests(machine.executable, this),
      );
  }

  override publish(): Observed {
    const { observed } = this;
    const parties = this.operandOrder?.publish() ?? observed.parties;
    const { clocks } = this.locksets;
    const continues = this.lazyLoads?.continues ?? false;
    const { kinship, joiner } = this.symmetry ?? observed;
    this.persistentSets.commuting?.sums.settle();
    const isSame =
      parties === observed.parties &&
      clocks === observed.clocks &&
      continues === observed.continues &&
      kinship === observed.kinship &&
      joiner === observed.joiner;
    return isSame ? observed : { parties, clocks, continues, kinship, joiner };
  }

  override load(observed: Observed): void {
    this.observed = observed;
    this.persistentSets.commuting?.sums.forgetLast();
    this.operandOrder?.load(observed.parties);
    this.locksets.clocks = observed.clocks;
    if (this.lazyLoads) this.lazyLoads.continues = observed.continues;
    if (this.symmetry) ({ kinship: this.symmetry.kinship, joiner: this.symmetry.joiner } = observed);
  }

  /** A library function that ends the program takes the other threads with it. */
  override ends({ kind }: Cause): void {
    if (kind !== "undefined" && this.machine.actor !== null) this.usesSharedCell("the end", true);
  }

  private get followsTimes(): boolean {
    return this.deadlineClock?.isInUse === true && this.machine.library.cells.has(CLOCK.name);
  }

  /** Whether it must hear of an access even if it has heard of the same one before. */
  get hearsEveryAccess(): boolean {
    return this.monitor !== null || this.listener !== null || this.followsTimes;
  }

  override accesses(block: Block, offset: number, size: number, writes: boolean): void {
    if (writes) this.monitor?.beforeWrite();
    this.listener?.(block, offset, size, writes);
    if (this.followsTimes) this.deadlineClock?.accesses(this.machine, block, offset, size, writes);
    this.operandOrder?.accesses(block, offset, size, writes);
  }

  override allocated(block: Block): void {
    if (this.machine.threads?.active) this.raceRecords?.allocated(this.threads, block);
  }

  override usesCell(name: string, writes: boolean, perThread: boolean): void {
    const { actor, frame, floating } = this.machine;
    if (floating && perThread && actor !== null && observesFloatingEnvironment(actor))
      this.dependence?.addFloatingUse(frame);
    this.operandOrder?.usesWhole(name, writes);
    if (name === CLOCK.name && this.deadlineClock?.isInUse) this.deadlineClock.usesClock(this.machine);
    if (!perThread) this.usesSharedCell(name, writes);
  }

  override contentToKeep<Content>(name: string, old: Content, content: Content): Content {
    if (name !== CLOCK.name || !this.deadlineClock?.isInUse) return content;
    return this.deadlineClock.toKeep(this.machine, old as Clock, content as Clock) as Content;
  }

  private usesSharedCell(name: string, writes: boolean): void {
    if (this.machine.threads?.active && this.persistentSets.usesCell(this.threads, name, writes)) this.synchronizes();
  }

  private synchronizes(): void {
    this.operandOrder?.usesWhole(SYNCHRONIZATION, true);
  }

  override preempts(instruction: Instruction): boolean {
    return this.plan.preempts(instruction);
  }

  override arrives(step: Pending): void {
    this.symmetry?.arrives(this.threads, step);
    this.persistentSets.checkContention(this.threads, step);
  }

  override threadToMove(moves: readonly ThreadMove[], ordinary: number): number {
    if (this.scheduler) return this.scheduler(moves);
    const forced = this.lazyLoads?.moveToTake(this.threads, moves) ?? -1;
    return forced >= 0 ? forced : this.persistentSets.moveToTake(this.threads, moves, ordinary, this.symmetry);
  }

  override takes(move: ThreadMove, wasChosen: boolean): void {
    const { threads } = this;
    this.lazyLoads?.takes(threads, move);
    if (wasChosen && move.kind !== "deadlock" && move.kind !== "flush")
      this.interleavingFirst.chooses(threads.all[move.thread].pending as Pending);
    if (wasChosen && threads.model === MODELS.c11 && this.shortcuts.has("sleep-sets") && this.wholeObjects.holds())
      confineLaggards(threads, move.thread, this.persistentSets, this.unusedSynchronization);
  }

  override resumes(step: Pending): void {
    this.stepsOfThreads++;
    this.operandOrder?.switched();
    this.isLastEnding = false;
    this.persistentSets.checkContention(this.threads, step);
    this.persistentSets.commuting?.resumes(this.threads, step);
    if (step.kind !== "call" && step.kind !== "pause") this.synchronizes();
  }

  override get acquires(): boolean {
    return this.persistentSets.commuting?.acquires ?? true;
  }

  override mayBeOrdered(): boolean {
    return this.persistentSets.commuting?.mayBeOrdered() ?? false;
  }

  override created(thread: number): void {
    this.symmetry?.created(this.threads, thread);
    if (this.raceRecords) this.locksets.clocks = afterCreation(this.locksets.clocks, this.threads.current, thread);
    this.synchronizes();
  }

  override joined(thread: number): void {
    if (this.threads.all[thread].state === "finished" && !this.isLastEnding) this.symmetry?.joins(this.threads, thread);
    if (this.raceRecords) this.locksets.clocks = afterJoin(this.locksets.clocks, this.threads.current, thread);
  }

  override threadEnds(isLast: boolean): void {
    this.isLastEnding = isLast;
    this.usesSharedCell(LAST_THREAD, isLast && canTellLastThread(this.threads));
  }

  override checksForRace(access: SharedAccess): boolean {
    this.raceRecords?.access(this.threads, access);
    return this.raceRecords !== null;
  }

  override get mayFence(): boolean {
    return this.unusedSynchronization.fencesMatter;
  }

  override performs(operation: AtomicOperation): void {
    const { threads } = this;
    this.interleavingFirst.performs(operation);
    this.unusedSynchronization.performs(operation);
    if (threads.model === MODELS.c11) this.updateOnly.performs(operation);
    else if (threads.model !== MODELS.sc) this.repeatedStores.performs(threads, operation);
  }

  override loads(history: History, message: Message, order: MemoryOrder): void {
    this.lazyLoads?.loads(this.threads, history, message, order);
  }

  override historyToKeep(history: History, added: Message | null): History {
    return this.historyPruning.toKeep(this.threads, history, added);
  }

  override objectsOverlap(): void {
    this.wholeObjects.spoil();
  }

  override entryToBuffer(store: BufferedStore): BufferedStore {
    return this.repeatedStores.toBuffer(this.threads, store);
  }

  override flushes(): void {
    this.monitor?.beforeWrite();
  }
}
