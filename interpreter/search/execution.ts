/** One execution: in a fixed order, a random one, or the one that a witness names. */

import type { Event } from "../../semantics/concurrency/events.js";
import { catchUp } from "../../semantics/concurrency/histories.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import { possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Cause, Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Choice } from "../../semantics/dynamic/machine/driver.js";
import { OverBudget } from "../../semantics/dynamic/machine/limits.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { step } from "../../semantics/step.js";
import { toBytes } from "../byte-strings.js";
import { handOverFiles } from "../files.js";
import type { StateIdentity, States } from "../fingerprint/identity.js";
import { type RunOptions, UsageError } from "../options.js";
import { hasHistories } from "../reduction/history-pruning.js";
import type { OrderPlan } from "../reduction/order-plan.js";
import { forOneExecution } from "../reduction/reductions.js";
import { sceneOf } from "../report/outcomes.js";
import type { Rig, Session } from "../session.js";
import type { Shortcuts } from "../shortcuts.js";
import { type Chooser, MISMATCH, random, replaying } from "./choosers.js";
import type { Endless } from "./endless.js";
import { endlessAt, whyNotEndless } from "./endless.js";
import { extensionOfStride, FIRST_STRIDE, nextStride, SLICE } from "./sampling.js";
import { StartOfClock } from "./start-of-clock.js";
import type { Trail } from "./trail.js";
import type { Run } from "./witness.js";
import { addRun, decodeWitness, encodeWitness, type Witness } from "./witness.js";

/** A program that is ready for one execution, and the choices that it is to make. */
export interface Prepared {
  readonly rig: Rig;
  /** The witness that was given, or one with no choices yet. */
  readonly witness: Witness;
  /** It also puts the witness's preemption points into effect as their turn comes. */
  readonly chooser: Chooser;
}

/** For an execution with no choices yet. */
export function blankWitness(session: Session, { order, executable }: OrderPlan, prunesHistories: boolean): Witness {
  return {
    order,
    interleaved: executable.startsThreads && executable.model !== MODELS[session.model],
    program: session.programHash,
    dependent: [],
    choices: [],
    preemptions: [],
    loop: [],
    wholeHistories: hasHistories(executable) && !prunesHistories,
    amendments: session.amendments,
    spins: false,
    deadlineClock: false,
  };
}

export function prepareExecution(
  session: Session,
  { witness: text, seed, order = "left" }: Pick<RunOptions, "witness" | "seed" | "order">,
  wanted: Shortcuts = session.shortcuts,
): Prepared {
  const { programHash: program } = session;
  const given = text === undefined ? null : decodeWitness(text);
  if (given && given.program !== program) throw new UsageError(MISMATCH);
  const shortcuts = new Set(forOneExecution(wanted));
  // The alternatives of a load are numbered as the witness has them.
  if (given) shortcuts[given.wholeHistories ? "delete" : "add"]("history-pruning");
  if (given?.deadlineClock) shortcuts.add("deadline-clock");
  const clock = given ? new StartOfClock(given.clock) : StartOfClock.chosenBy(session.isRandom ? seed : undefined);
  const rig = { ...session.prepare(given?.order ?? (seed === undefined ? order : "any"), shortcuts), clock };
  const { executable, plan } = rig;
  if (given?.interleaved) executable.model = MODELS.sc;
  const witness = given ?? blankWitness(session, plan, shortcuts.has("history-pruning"));
  const operationAt = (routine: number, id: number): Operation => {
    const operation = executable.routineAt(routine)?.operations[id];
    if (!operation) throw new UsageError(MISMATCH);
    return operation;
  };
  for (const [routine, id] of witness.dependent) plan.makeDependent(operationAt(routine, id));
  const plain = given ? replaying(given.choices, given.loop) : random(seed ?? 0, seed === undefined ? "usual" : "all");
  let made = 0;
  const preemptWhenDue = (): void => {
    for (const [routine, id, before] of witness.preemptions)
      if (before === made) plan.setPreemption(operationAt(routine, id), true);
    made++;
  };
  preemptWhenDue();
  const choose: Chooser["choose"] = (count, usual) => {
    preemptWhenDue();
    return plain.choose(count, usual);
  };
  return { rig, witness, chooser: { choose, phase: plain.phase } };
}

/** Whether the running thread keeps out another that could go on. */
export function keepsOthersOut({ threads }: Machine): boolean {
  return threads?.active === true && !threads.scheduling && possibleMoves(threads).moves[0].kind !== "deadlock";
}

/** Whether the last alternative is to stop at threads that wait in a cycle, as an execution that is left to itself does. */
export function offersCycle(choice: Choice): boolean {
  return choice.kind === "schedule" && choice.moves.at(-1)?.cycle !== undefined;
}

/** The steps of a schedule that a long execution keeps. */
const EVENTS_KEPT = 1000;

/** How an execution has come to an end, or to a loop that it cannot leave. */
export interface End {
  readonly result: Cause | Endless;
  readonly configuration: Configuration;
}

/** One execution, which can be made a stretch at a time. */
export class Execution {
  readonly machine: Draft;
  readonly identity: StateIdentity;
  /** Whether a thread that runs long without a step is pre-empted, even if it is getting somewhere. */
  hasTimeSlices = false;
  /** Those that it has made. */
  readonly preemptionPoints: Operation[] = [];
  private readonly choices: Run[] = [];
  choicesMade = 0;
  private readonly preemptions: Witness["preemptions"][number][];
  private events: Event[] = [];
  private written = 0;
  private effects = 0;
  /** How many there had been at each state that was seen. */
  private readonly effectsAt: number[] = [];
  private readonly seen: States;
  private stride = FIRST_STRIDE;
  /** The steps since the last look for a loop, and the blocks that were alive then. */
  private taken = 0;
  private blocksAtStride = 0;
  private left = FIRST_STRIDE;
  private choicesAtStride = 0;

  constructor(
    private readonly session: Session,
    private readonly prepared: Prepared,
    private readonly options: Pick<RunOptions, "witness" | "onOutput"> = {},
  ) {
    const { onOutput } = options;
    this.preemptions = [...prepared.witness.preemptions];
    ({ machine: this.machine, identity: this.identity } = session.start(prepared.rig, {
      choose: (count, choice, usual) => this.choose(count, choice, usual),
      passes: (fault) =>
        session.findings.passes(
          fault,
          this.machine,
          () => this.trail,
          () => this.witness(),
        ),
      hadEffect: () => void this.effects++,
      happened: (event) => {
        if (this.events.push(event) > 2 * EVENTS_KEPT) this.events = this.events.slice(EVENTS_KEPT);
      },
      output: onOutput
        ? (descriptor, text) => {
            // Output that somebody is reading goes on for ever, as it would on a real machine.
            if (options.witness === undefined) this.written++;
            onOutput(descriptor, toBytes(text));
          }
        : null,
    }));
    this.seen = this.identity.newTable();
  }

  private choose(count: number, choice: Choice, usual: number): number {
    const { chooser, witness } = this.prepared;
    const { threads } = this.machine;
    const isReplay = this.options.witness !== undefined;
    // Past the end of a witness every choice is 0, so the threads that never run again must not keep old stores alive.
    if (threads && isReplay && witness.loop.length === 0 && chooser.phase() >= 0) catchUp(threads, threads.histories());
    const chosen = chooser.choose(count, usual, choice);
    const taken = !isReplay && offersCycle(choice) ? count - 1 : chosen;
    addRun(this.choices, taken);
    this.choicesMade++;
    return taken;
  }

  get trail(): Trail {
    return this.events.reduce<Trail>((earlier, event) => ({ choice: -1, explain: null, event, earlier }), null);
  }

  witness(spins = false): string {
    const { choices, preemptions, prepared } = this;
    return (
      this.options.witness ??
      encodeWitness({ ...prepared.witness, choices, preemptions, spins, clock: prepared.rig.clock?.seen })
    );
  }

  /** Null if it is still going when `goesOn` or the budget says to stop. */
  async advance(goesOn: () => boolean): Promise<End | null> {
    const { machine } = this;
    const { budget, findings } = this.session;
    while (!machine.ending) {
      if (!budget.holds() || !goesOn()) return null;
      const steps = step(machine, Math.min(this.left, SLICE, budget.stepsLeft), this.prepared.rig.engine);
      budget.spend(steps, machine);
      this.left -= steps;
      this.taken += steps;
      if (this.left <= 0) this.left = extensionOfStride(this.taken, machine.memory.liveCount - this.blocksAtStride);
      if (budget.pauseIsDue) await budget.pause(findings.count);
      const end = this.left > 0 || machine.ending ? null : this.lookForLoop();
      if (end) return end;
    }
    return { result: machine.ending, configuration: machine.publish() };
  }

  private lookForLoop(): End | null {
    const { machine, seen, effectsAt } = this;
    const { chooser, witness, rig } = this.prepared;
    const configuration = machine.publish();
    const known = seen.size;
    const state = seen.numberOf(configuration, chooser.phase(), this.written, this.preemptions.length);
    effectsAt[state] ??= this.effects;
    const { frame } = machine;
    const hasRunAlone = this.hasTimeSlices && this.choicesAtStride === this.choicesMade;
    // A thread that loops without a step of its own must let the others run.
    const isSelfish =
      (state < known || hasRunAlone) && keepsOthersOut(machine) && !rig.plan.preempts(frame.instruction);
    if (state < known) {
      const reason = isSelfish ? null : whyNotEndless(configuration);
      if (reason) return { result: { kind: "incomplete", reason }, configuration };
      if (this.options.witness !== undefined)
        return { result: endlessAt(configuration, !witness.spins), configuration };
      if (!isSelfish) return { result: endlessAt(configuration, this.effects > effectsAt[state]), configuration };
    }
    if (isSelfish) {
      rig.plan.setPreemption(frame.operation, true);
      this.preemptionPoints.push(frame.operation);
      this.preemptions.push([frame.routine.index, frame.at, this.choicesMade]);
    }
    this.choicesAtStride = this.choicesMade;
    this.stride = nextStride(this.stride, this.identity.work, machine);
    [this.left, this.taken, this.blocksAtStride] = [this.stride, 0, machine.memory.liveCount];
    machine.load(configuration);
    return null;
  }
}

/** Makes one execution of at most `mostSteps`, and adds what it comes to to the session's findings. */
export async function execute(
  session: Session,
  options: RunOptions,
  mostSteps = Number.POSITIVE_INFINITY,
): Promise<"ended" | "cut short" | "dropped"> {
  const { budget, findings } = session;
  const execution = new Execution(session, prepareExecution(session, options), options);
  const { machine } = execution;
  const firstStep = budget.steps;
  const end = await execution.advance(() => budget.steps < firstStep + mostSteps);
  if (!end) {
    // One of many that the budget of them all has stopped is not to blame.
    const isToBlame = budget.exhausted ? 2 * firstStep <= budget.steps : session.isRandom;
    if (isToBlame) findings.cutShort(budget.exhausted, sceneOf(machine), () => execution.witness());
    else if (budget.exhausted) findings.stopShort(budget.exhausted, machine.frame.location);
    return "cut short";
  }
  const { result, configuration } = end;
  if (result.kind === "discarded") return "dropped";
  if (result.kind === "incomplete") {
    if (result.reason instanceof OverBudget) findings.cutShort(result.reason, configuration, () => execution.witness());
    findings.stopShort(result.reason, configuration.frame.location);
    return "cut short";
  }
  if (result.kind === "exit") findings.leaked(execution.identity.unreachable(configuration));
  if (options.onFile) {
    machine.load(configuration);
    handOverFiles(machine.library, options.onFile);
  }
  findings.add(result, configuration, execution.trail, () => execution.witness("spins" in result));
  return "ended";
}

export async function runOnce(session: Session, options: RunOptions): Promise<void> {
  if ((await execute(session, options)) === "dropped")
    session.findings.stopShort({ problem: "`cexplore_assume` dropped this execution" });
}
