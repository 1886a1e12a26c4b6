/** How probes make their choices. Each is seeded, and never has a phase: a probe that meets a state again has nothing new to show. */

import type { ThreadMove } from "../../../semantics/concurrency/scheduler.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Choice } from "../../../semantics/dynamic/machine/driver.js";
import type { Chooser } from "../choosers.js";
import { random } from "../choosers.js";

type ScheduleChoice = Extract<Choice, { kind: "schedule" }>;
type Scheduler = (choice: ScheduleChoice, usual: number) => number;

/** A thread, or its buffer. */
const actorOf = ({ kind, thread }: ThreadMove): number => 2 * thread + Number(kind === "flush");

function below(seed: number): (count: number) => number {
  const dice = random(seed, "all");
  return (count) => dice.choose(count, count);
}

function scheduledBy(scheduler: Scheduler, otherwise: (count: number) => number): Chooser {
  return {
    choose: (count, usual, choice) => (choice?.kind === "schedule" ? scheduler(choice, usual) : otherwise(count)),
    phase: () => 0,
  };
}

/** Any alternative is as likely as another, but a spurious wake-up or a time-out is rare. */
export function uniform(seed: number): Chooser {
  const any = below(seed);
  return scheduledBy(({ moves }, usual) => any(any(8) === 0 ? moves.length : usual), any);
}

/** So many choices in a row by one thread are taken for a spin. */
const LONGEST_RUN = 100;

/**
 * The thread with the highest priority runs, and loses it at a few random points. After Burckhardt and others, "A
 * Randomized Scheduler with Probabilistic Guarantees of Finding Bugs" (2010).
 */
export function byPriority(seed: number): Chooser {
  const any = below(seed);
  const priorities: number[] = [];
  const horizon = 8 << any(6);
  const changes = new Set(Array.from({ length: any(4) }, () => any(horizon)));
  let [made, last, run] = [0, -1, 0];
  const scheduler: Scheduler = ({ moves }, usual) => {
    const actors = moves.slice(0, usual).map(actorOf);
    for (const actor of actors) priorities[actor] ??= any(2 ** 30);
    const first = actors.reduce((best, actor) => (priorities[actor] > priorities[best] ? actor : best));
    run = first === last ? run + 1 : 0;
    last = first;
    if (changes.has(made++) || run > LONGEST_RUN) priorities[first] = -made;
    return actors.indexOf(first);
  };
  return scheduledBy(scheduler, (count) => (any(4) === 0 ? any(count) : 0));
}

/** At random for a while, and then in time slices that grow, so that a long execution has a short witness. */
export function settling(seed: number): Chooser {
  const any = below(seed);
  let [unsettled, slice, left, running] = [200, 16, 0, -1];
  const scheduler: Scheduler = ({ moves }, usual) => {
    let index = unsettled-- > 0 ? any(usual) : moves.findIndex((move, at) => at < usual && actorOf(move) === running);
    if (unsettled < 0 && left-- === 0) {
      index = (index + 1) % usual;
      slice *= 1.25;
      left = Math.ceil(slice);
    }
    running = actorOf(moves[Math.max(index, 0)]);
    return Math.max(index, 0);
  };
  return scheduledBy(scheduler, () => 0);
}

/** Operands go from right to left in the full expressions that `turns` accepts. All else is as usual. */
export function turningRound(turns: (operation: Operation) => boolean): Chooser {
  return {
    choose: (count, _, choice) => (choice?.kind === "order" && turns(choice.moves[0].operation) ? count - 1 : 0),
    phase: () => 0,
  };
}
