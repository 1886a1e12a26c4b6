/** One execution: in a fixed order, a random one, or the one that a witness names. */
import { Hasher } from "../memory-model/hasher.js";
import { contest } from "../semantics/dynamic/contests.js";
import type { Executable, Order } from "../semantics/dynamic/executable.js";
import type { Termination } from "../semantics/dynamic/machine.js";
import { takeSteps } from "../semantics/dynamic/running.js";
import { toBytes } from "./byte-strings.js";
import { Fingerprinter } from "./fingerprint.js";
import { type RunOptions, UsageError } from "./options.js";
import { FIRST_STRIDE, nextStride, SLICE } from "./sampling.js";
import type { Session } from "./session.js";
import { StateTable } from "./state-table.js";
import { decodeWitness, encodeWitness, runsOf, type Witness } from "./witness.js";

/** Makes the choices of an execution. */
interface Chooser {
  choose(count: number): number;
  /** Whether every choice from now on is 0, so that a state that comes again will come for ever. */
  isSettled(): boolean;
}

const MISMATCH = "the witness is for another program, or for other options; explore the program again to get a new one";

function replaying(runs: Witness["choices"]): Chooser {
  let run = 0;
  let used = 0;
  return {
    choose(count) {
      if (run === runs.length) return 0;
      const [choice, length] = runs[run];
      if (choice >= count) throw new UsageError(MISMATCH);
      if (++used >= length) [run, used] = [run + 1, 0];
      return choice;
    },
    isSettled: () => run === runs.length,
  };
}

function random(seed: number): Chooser {
  const mixer = new Hasher();
  mixer.number(seed);
  return {
    choose(count) {
      mixer.word(0);
      mixer.word(0);
      return Math.floor(((mixer.c >>> 0) / 2 ** 32) * count);
    },
    isSettled: () => false,
  };
}

function contestAll(executable: Executable, contested: Witness["contested"]): void {
  for (const [routine, id] of contested) {
    const operation = executable.routineAt(routine)?.operations[id];
    if (!operation) throw new UsageError(MISMATCH);
    contest(operation);
  }
}

export async function execute(session: Session, options: RunOptions): Promise<void> {
  const { budget, findings, programHash } = session;
  const { seed, onOutput } = options;
  const given = options.witness === undefined ? null : decodeWitness(options.witness);
  if (given && given.program !== programHash) throw new UsageError(MISMATCH);
  const order: Order = given?.order ?? (seed === undefined ? (options.order ?? "left") : "any");
  const contested = given?.contested ?? [];
  const executable = session.prepare(order);
  contestAll(executable, contested);

  const chooser = seed === undefined ? replaying(given?.choices ?? []) : random(seed);
  const choices: number[] = [];
  const fingerprints = new Fingerprinter(executable);
  let seen = new StateTable();
  let eventful = false;
  const machine = session.start(executable, {
    choose(count) {
      eventful ||= !chooser.isSettled();
      return choices[choices.push(chooser.choose(count)) - 1];
    },
    forks: false,
    contests: null,
    output: onOutput
      ? (descriptor, text) => {
          eventful = true;
          onOutput(descriptor, toBytes(text));
        }
      : null,
  });
  const witness = (): string => encodeWitness({ order, program: programHash, contested, choices: runsOf(choices) });
  const engine = session.engineFor(order);

  for (let stride = FIRST_STRIDE, left = stride; !machine.termination; ) {
    if (!budget.holds()) return findings.stopShort({ message: budget.exhausted as string }, machine.location);
    const steps = takeSteps(machine, engine, Math.min(left, SLICE, budget.stepsLeft));
    budget.steps += steps;
    left -= steps;
    if (budget.pauseIsDue) await budget.pause(0);
    if (left > 0 || machine.termination) continue;
    const configuration = machine.publish();
    if (eventful && seen.size > 0) seen = new StateTable();
    eventful = false;
    const known = seen.size;
    if (seen.numberOf(fingerprints.of(configuration)) < known)
      return void findings.add({ kind: "diverges" }, configuration, null, witness);
    left = stride = nextStride(stride, fingerprints.work);
    machine.load(configuration);
  }
  const { cause, configuration }: Termination = machine.termination;
  if (cause.kind === "incomplete") findings.stopShort(cause.reason, configuration.frame.location);
  else if (cause.kind === "discarded")
    findings.stopShort({ message: "`cexplore_assume` dropped this execution" }, configuration.frame.location);
  else findings.add(cause, configuration, null, witness);
  if (cause.kind === "exit") findings.leaked(fingerprints.unreachable(configuration));
}
