/**
 * A witness names one execution: `VERSION ORDER PROGRAM[-DEPENDENT[-CHOICES[-PREEMPTIONS[-LOOP[-FLAGS[-CLOCK]]]]]]`, in base 36.
 *
 * - ORDER is a letter for the operations that are dependent from the start. It is a capital when the threads are
 *   plainly interleaved, whatever the memory model.
 * - PROGRAM is a hash of the program and its surroundings.
 * - DEPENDENT lists the further dependent operations, each as `ROUTINE.OPERATION`, joined by `_`.
 * - CHOICES is the choice made at each fork, joined by `.`, with `CHOICE_COUNT` for a run.
 * - PREEMPTIONS lists the instructions before which threads may switch, each as `ROUTINE.OPERATION.CHOICES_BEFORE`.
 * - LOOP is written as CHOICES is, and follows it again and again. Without one, the later choices are 0.
 * - FLAGS has `w` if the stores which a load can read are numbered in whole histories, with no repeat merged, and
 *   `d` if the endless loop that it comes to is a deadlock, whichever threads take their turns in it. It has `c` if the
 *   clock only serves deadlines (reduction/deadline-clock.ts). Its other letters are `AMENDMENTS`.
 * - CLOCK is `t` and the microseconds by which the clock starts later than usual.
 */
import { UsageError } from "../options.js";
import type { Order } from "../reduction/order-plan.js";

/** Each choice, and how many times in a row it is made. */
export type Run = [choice: number, count: number];
export type Runs = readonly Readonly<Run>[];

/**
 * Rules that give an execution other choices, or its operations other numbers, than it has without them. A witness names
 * those that have made a difference to it, and is replayed without the others.
 */
const AMENDMENTS = {
  /** Adjacency is not chosen again at each comparison, and equal literals may be one object. */
  layout: "m",
  /** Array lengths are checked wherever two types meet. */
  lengths: "v",
  /** Streams, `__sync` builtins and racing copies order threads, and a cycle of waits is an alternative. */
  synchronization: "s",
} as const;

export type Amendment = keyof typeof AMENDMENTS;
const ALL_AMENDMENTS = Object.keys(AMENDMENTS) as Amendment[];

export interface Witness {
  readonly order: Order;
  readonly interleaved: boolean;
  readonly program: string;
  readonly dependent: readonly (readonly [routine: number, operation: number])[];
  readonly choices: Runs;
  readonly preemptions: readonly (readonly [routine: number, operation: number, choicesBefore: number])[];
  readonly loop: Runs;
  readonly wholeHistories: boolean;
  readonly amendments: ReadonlySet<Amendment>;
  readonly spins: boolean;
  readonly deadlineClock: boolean;
  readonly clock?: number;
}

const VERSION = "1";
const LETTERS: Readonly<Record<Order, string>> = { left: "l", every: "e", any: "a", right: "r" };

/** Adds a choice, made so many times, to the end of `runs`. */
export function addRun(runs: Run[], choice: number, times = 1): void {
  const last = runs.at(-1);
  if (last?.[0] === choice) last[1] += times;
  else runs.push([choice, times]);
}

export function joinRuns(parts: readonly Runs[]): Runs {
  const runs: Run[] = [];
  for (const part of parts) for (const [choice, times] of part) addRun(runs, choice, times);
  return runs;
}

function flagsOf({
  wholeHistories,
  spins,
  deadlineClock,
  amendments,
}: Pick<Witness, "wholeHistories" | "spins" | "deadlineClock" | "amendments">): string {
  const letters = ALL_AMENDMENTS.filter((name) => amendments.has(name)).map((name) => AMENDMENTS[name]);
  return (wholeHistories ? "w" : "") + (spins ? "d" : "") + (deadlineClock ? "c" : "") + letters.join("");
}

export function encodeWitness(witness: Witness): string {
  const { order, interleaved, program, dependent, choices, preemptions, loop } = witness;
  const list = (items: readonly (readonly number[])[], between: string, within: string): string =>
    items.map((numbers) => numbers.map((number) => number.toString(36)).join(within)).join(between);
  const made = (runs: Runs): string =>
    list(
      runs.map(([choice, count]) => (count > 1 ? [choice, count] : [choice])),
      ".",
      "_",
    );
  const needed = loop.length === 0 && choices.at(-1)?.[0] === 0 ? choices.slice(0, -1) : choices;
  const letter = interleaved ? LETTERS[order].toUpperCase() : LETTERS[order];
  return [
    VERSION + letter + program,
    list(dependent, "_", "."),
    made(needed),
    list(preemptions, "_", "."),
    made(loop),
    flagsOf(witness),
    witness.clock === undefined ? "" : `t${witness.clock.toString(36)}`,
  ]
    .join("-")
    .replace(/-+$/, "");
}

export function decodeWitness(text: string): Witness {
  const [head, ...sections] = text.split("-");
  const [, version = VERSION, letter = "", program] = /^(\d+)([a-zA-Z])([0-9a-z]{5})$/.exec(head) ?? [];
  if (version !== VERSION)
    throw new UsageError(`the witness has format ${version}, but this cexplore reads format ${VERSION}`);
  const order = (Object.keys(LETTERS) as Order[]).find((name) => LETTERS[name] === letter.toLowerCase());
  const malformed = new UsageError(`\`${text}\` is not a witness; copy one whole from a report`);
  const flags = sections[4] ?? "";
  const amendments = new Set(ALL_AMENDMENTS.filter((name) => flags.includes(AMENDMENTS[name])));
  const flagged = {
    wholeHistories: flags.includes("w"),
    spins: flags.includes("d"),
    deadlineClock: flags.includes("c"),
    amendments,
  };
  const [, clock] = /^t([0-9a-z]{1,10})$/.exec(sections[5] ?? "") ?? [];
  if (!order || sections.length > (clock ? 6 : flags ? 5 : 4) || flags !== flagsOf(flagged)) throw malformed;
  const list = (index: number, between: string, within: string, lengths: readonly number[]): number[][] =>
    (sections[index] ? sections[index].split(between) : []).map((item) => {
      const digits = item.split(within);
      if (!lengths.includes(digits.length) || !digits.every((number) => /^[0-9a-z]{1,10}$/.test(number)))
        throw malformed;
      return digits.map((number) => Number.parseInt(number, 36));
    });
  const runs = (index: number): Runs => list(index, ".", "_", [1, 2]).map(([choice, count = 1]) => [choice, count]);
  return {
    order,
    interleaved: letter !== LETTERS[order],
    program,
    dependent: list(0, "_", ".", [2]).map(([routine, operation]) => [routine, operation]),
    choices: runs(1),
    preemptions: list(2, "_", ".", [3]).map(([routine, operation, before]) => [routine, operation, before]),
    loop: runs(3),
    ...flagged,
    ...(clock && { clock: Number.parseInt(clock, 36) }),
  };
}
