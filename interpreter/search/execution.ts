/** One execution: in a fixed order, a random one, or the one that a witness names. */

import { countOf } from "../../semantics/catalogue/descriptions.js";
import { catchUpWholly } from "../../semantics/concurrency/models/catching-up.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import { possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Event } from "../../semantics/concurrency/state.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { contest, yieldAt } from "../../semantics/dynamic/contests.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Driver, Machine } from "../../semantics/dynamic/machine/machine.js";
import { takeSteps } from "../../semantics/dynamic/machine/running.js";
import { toBytes } from "../byte-strings.js";
import { Fingerprinter } from "../fingerprint/fingerprint.js";
import { StateTable } from "../fingerprint/state-table.js";
import { type ExploreOptions, type RunOptions, UsageError } from "../options.js";
import type { Result } from "../report/outcomes.js";
import type { Session } from "../session.js";
import { type Chooser, MISMATCH, random, replaying } from "./choosers.js";
import { FIRST_STRIDE, nextStride, SLICE } from "./sampling.js";
import type { Trail } from "./trail.js";
import { decodeWitness, encodeWitness, runsOf, type Witness } from "./witness.js";

/** A machine at the start of an execution, and the choices that it is to make. */
export interface Prepared {
  readonly executable: Executable;
  /** The witness that was given, or one with no choices yet. */
  readonly witness: Witness;
  /** It also puts the witness's yields into effect as their turn comes. */
  readonly chooser: Chooser;
  start(driver: Pick<Driver, "choose" | "output"> & Partial<Driver>): Machine;
}

export function prepareExecution(
  session: Session,
  { witness: text, seed, order }: Pick<RunOptions, "witness" | "seed" | "order">,
): Prepared {
  const { programHash: program } = session;
  const blank = { interleaved: false, program, contested: [], choices: [], yields: [], loop: [] };
  const witness: Witness =
    text !== undefined ? decodeWitness(text) : { ...blank, order: seed === undefined ? (order ?? "left") : "any" };
  if (witness.program !== program) throw new UsageError(MISMATCH);
  const executable = session.prepare(witness.order);
  const operationAt = (routine: number, id: number): Operation => {
    const operation = executable.routineAt(routine)?.operations[id];
    if (!operation) throw new UsageError(MISMATCH);
    return operation;
  };
  for (const [routine, id] of witness.contested) contest(operationAt(routine, id));
  const plain =
    text !== undefined
      ? replaying(witness.choices, witness.loop)
      : random(seed ?? 0, seed === undefined ? "usual" : "all");
  let made = 0;
  const yieldWhenDue = (): void => {
    for (const [routine, id, before] of witness.yields) if (before === made) yieldAt(operationAt(routine, id));
    made++;
  };
  yieldWhenDue();
  const choose: Chooser["choose"] = (count, usual) => {
    yieldWhenDue();
    return plain.choose(count, usual);
  };
  const start: Prepared["start"] = (driver) => {
    const machine = session.start(executable, { forks: false, contests: null, explainsMoves: false, ...driver });
    if (witness.interleaved) machine.concurrency.model = MODELS.sc;
    return machine;
  };
  return { executable, witness, chooser: { choose, phase: plain.phase }, start };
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
  const { executable, witness, chooser, start } = prepareExecution(session, options);
  const choices: number[] = [];
  const yields = [...witness.yields];
  let events: Event[] = [];
  let written = 0;
  const machine: Machine = start({
    choose: (count, _, usual) => {
      // Past the end of a witness every choice is 0, so the threads that never run again must not keep old stores alive.
      if (machine.threads && options.witness !== undefined && witness.loop.length === 0 && chooser.phase() >= 0)
        catchUpWholly(machine.threads);
      return choices[choices.push(chooser.choose(count, usual)) - 1];
    },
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
  const record = (result: Result, configuration: Configuration): "ended" => {
    const trail = events.reduce<Trail>((earlier, event) => ({ choice: -1, explain: null, event, earlier }), null);
    findings.add(
      result,
      configuration,
      trail,
      () => options.witness ?? encodeWitness({ ...witness, choices: runsOf(choices), yields }),
    );
    return "ended";
  };
  const engine = session.engineFor(witness.order);
  const fingerprints = new Fingerprinter(executable);
  const seen = new StateTable();
  const lastStep = budget.steps + mostSteps;

  for (let stride = FIRST_STRIDE, left = stride; !machine.termination; ) {
    if (!budget.holds()) findings.stopShort({ message: budget.exhausted as string }, machine.location);
    if (budget.exhausted || budget.steps >= lastStep) return "cut short";
    const steps = takeSteps(machine, engine, Math.min(left, SLICE, budget.stepsLeft));
    budget.steps += steps;
    left -= steps;
    if (budget.pauseIsDue) await budget.pause(findings.count);
    if (left > 0 || machine.termination) continue;
    const configuration = machine.publish();
    const fingerprint = fingerprints.of(configuration);
    for (const word of [chooser.phase(), written, yields.length]) fingerprint.number(word);
    const known = seen.size;
    if (seen.numberOf(fingerprint) < known) {
      // A thread that loops without a step of its own must let the others run.
      const { threads, frame } = machine;
      if (
        options.witness !== undefined ||
        !threads?.active ||
        threads.scheduling ||
        possibleMoves(threads).moves[0].kind === "deadlock"
      )
        return record({ kind: "diverges" }, configuration);
      yieldAt(frame.operation);
      yields.push([frame.routine.index, frame.at, choices.length]);
    }
    stride = nextStride(stride, fingerprints.work);
    left = stride;
    machine.load(configuration);
  }
  const { cause, configuration } = machine.termination;
  if (cause.kind === "discarded") return "dropped";
  if (cause.kind === "incomplete") {
    findings.stopShort(cause.reason, configuration.frame.location);
    return "cut short";
  }
  if (cause.kind === "exit") findings.leaked(fingerprints.unreachable(configuration));
  return record(cause, configuration);
}

export async function runOnce(session: Session, options: RunOptions): Promise<void> {
  if ((await execute(session, options)) === "dropped")
    session.findings.stopShort({ message: "`cexplore_assume` dropped this execution" });
}

/** The steps after which a random execution is given up, unless the user has set a budget. */
const SAMPLE_STEPS = 2_000_000;

/** Tries some random executions. They can show a fault, but never that there is none. */
export async function sample(session: Session, count: number, options: ExploreOptions): Promise<void> {
  const { budget, findings } = session;
  const { seed = 1, maxSteps } = options;
  const mostSteps = maxSteps === undefined ? SAMPLE_STEPS : Math.ceil(maxSteps / count);
  let cut = 0;
  let made = 0;
  for (; made < count && budget.holds(); made++)
    if ((await execute(session, { ...options, seed: seed + made }, mostSteps)) === "cut short") cut++;
  const unfinished = cut > 0 ? `, ${cut} of them for only ${mostSteps} steps` : "";
  findings.stopShort({
    message: `only ${countOf(made, "random execution")} ${made === 1 ? "was" : "were"} tried${unfinished}; leave out --sample for a search`,
  });
}
