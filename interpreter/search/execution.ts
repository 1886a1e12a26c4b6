/** One execution: in a fixed order, a random one, or the one that a witness names. */

import type { Event } from "../../semantics/concurrency/events.js";
import { catchUp } from "../../semantics/concurrency/histories.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import { possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Choice } from "../../semantics/dynamic/machine/driver.js";
import { OverBudget } from "../../semantics/dynamic/machine/limits.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { step } from "../../semantics/step.js";
import { toBytes } from "../byte-strings.js";
import { handOverFiles } from "../files.js";
import { type RunOptions, UsageError } from "../options.js";
import { hasHistories } from "../reduction/history-pruning.js";
import { forOneExecution } from "../reduction/reductions.js";
import { type Result, sceneOf } from "../report/outcomes.js";
import type { Rig, Session, Started } from "../session.js";
import type { Shortcuts } from "../shortcuts.js";
import { type Chooser, MISMATCH, random, replaying } from "./choosers.js";
import { endlessAt, whyNotEndless } from "./endless.js";
import { FIRST_STRIDE, nextStride, SLICE } from "./sampling.js";
import { StartOfClock } from "./start-of-clock.js";
import type { Trail } from "./trail.js";
import { decodeWitness, encodeWitness, runsOf, type Witness } from "./witness.js";

/** A program that is ready for one execution, and the choices that it is to make. */
export interface Prepared {
  readonly rig: Rig;
  /** The witness that was given, or one with no choices yet. */
  readonly witness: Witness;
  /** It also puts the witness's preemption points into effect as their turn comes. */
  readonly chooser: Chooser;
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
  const clock = given ? new StartOfClock(given.clock) : StartOfClock.chosenBy(session.isRandom ? seed : undefined);
  const rig = { ...session.prepare(given?.order ?? (seed === undefined ? order : "any"), shortcuts), clock };
  const { executable, plan } = rig;
  if (given?.interleaved) executable.model = MODELS.sc;
  const wholeHistories = hasHistories(executable) && !shortcuts.has("history-pruning");
  const blank = { interleaved: false, program, dependent: [], choices: [], preemptions: [], loop: [], wholeHistories };
  const witness: Witness = given ?? { ...blank, order: plan.order, amendments: session.amendments, spins: false };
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

/** Makes one execution of at most `mostSteps`, and adds what it comes to to the session's findings. */
export async function execute(
  session: Session,
  options: RunOptions,
  mostSteps = Number.POSITIVE_INFINITY,
): Promise<"ended" | "cut short" | "dropped"> {
  const { budget, findings } = session;
  const { onOutput } = options;
  const { rig, witness, chooser } = prepareExecution(session, options);
  const choices: number[] = [];
  const preemptions = [...witness.preemptions];
  let events: Event[] = [];
  let written = 0;
  let effects = 0;
  /** How many there had been at each state that was seen. */
  const effectsAt: number[] = [];
  const { machine, identity }: Started = session.start(rig, {
    choose: (count, choice, usual) => {
      // Past the end of a witness every choice is 0, so the threads that never run again must not keep old stores alive.
      if (machine.threads && options.witness !== undefined && witness.loop.length === 0 && chooser.phase() >= 0)
        catchUp(machine.threads, machine.threads.histories());
      const chosen = chooser.choose(count, usual);
      return choices[choices.push(options.witness === undefined && offersCycle(choice) ? count - 1 : chosen) - 1];
    },
    passes: (fault) => findings.passes(fault, machine, trail, () => witnessOf(false)),
    hadEffect: () => void effects++,
    happened: (event) => {
      if (events.push(event) > 2 * EVENTS_KEPT) events = events.slice(EVENTS_KEPT);
    },
    output: onOutput
      ? (descriptor, text) => {
          written++;
          onOutput(descriptor, toBytes(text));
        }
      : null,
  });
  const trail = (): Trail =>
    events.reduce<Trail>((earlier, event) => ({ choice: -1, explain: null, event, earlier }), null);
  const witnessOf = (spins: boolean): string =>
    options.witness ??
    encodeWitness({ ...witness, choices: runsOf(choices), preemptions, spins, clock: rig.clock?.seen });
  const record = (result: Result, configuration: Configuration): "ended" => {
    if (options.onFile) {
      machine.load(configuration);
      handOverFiles(machine.library, options.onFile);
    }
    findings.add(result, configuration, trail(), () => witnessOf("spins" in result));
    return "ended";
  };
  const seen = identity.newTable();
  const firstStep = budget.steps;
  const lastStep = firstStep + mostSteps;

  for (let stride = FIRST_STRIDE, left = stride; !machine.ending; ) {
    if (!budget.holds() || budget.steps >= lastStep) {
      // One of many that the budget of them all has stopped is not to blame.
      const isToBlame = budget.exhausted ? 2 * firstStep <= budget.steps : session.isRandom;
      if (isToBlame) findings.cutShort(budget.exhausted, sceneOf(machine), () => witnessOf(false));
      else if (budget.exhausted) findings.stopShort(budget.exhausted, machine.frame.location);
      return "cut short";
    }
    const steps = step(machine, Math.min(left, SLICE, budget.stepsLeft), rig.engine);
    budget.steps += steps;
    left -= steps;
    if (budget.pauseIsDue) await budget.pause(findings.count);
    if (left > 0 || machine.ending) continue;
    const configuration = machine.publish();
    const known = seen.size;
    const state = seen.numberOf(configuration, chooser.phase(), written, preemptions.length);
    effectsAt[state] ??= effects;
    if (state < known) {
      // A thread that loops without a step of its own must let the others run.
      const { frame } = machine;
      const doubt = keepsOthersOut(machine) ? null : whyNotEndless(configuration);
      if (doubt) {
        findings.stopShort(doubt, frame.location);
        return "cut short";
      }
      if (options.witness !== undefined) return record(endlessAt(configuration, !witness.spins), configuration);
      if (!keepsOthersOut(machine)) return record(endlessAt(configuration, effects > effectsAt[state]), configuration);
      rig.plan.setPreemption(frame.operation, true);
      preemptions.push([frame.routine.index, frame.at, choices.length]);
    }
    stride = nextStride(stride, identity.work);
    left = stride;
    machine.load(configuration);
  }
  const cause = machine.ending;
  const configuration = machine.publish();
  if (cause.kind === "discarded") return "dropped";
  if (cause.kind === "incomplete") {
    if (cause.reason instanceof OverBudget) findings.cutShort(cause.reason, configuration, () => witnessOf(false));
    findings.stopShort(cause.reason, configuration.frame.location);
    return "cut short";
  }
  if (cause.kind === "exit") findings.leaked(identity.unreachable(configuration));
  return record(cause, configuration);
}

export async function runOnce(session: Session, options: RunOptions): Promise<void> {
  if ((await execute(session, options)) === "dropped")
    session.findings.stopShort({ problem: "`cexplore_assume` dropped this execution" });
}
