/**
 * When two configurations are one state. They may differ in the numbering of their blocks, in dead blocks and those that
 * nothing can reach, in the size of clocks that compare alike, and in what is only for reports. No loop could close otherwise.
 */
import type { Block } from "../../memory-model/block.js";
import type { Concurrency, History } from "../../semantics/concurrency/state.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Local } from "../../semantics/dynamic/code/routine.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { localsInScope } from "../../semantics/dynamic/statements/scopes.js";
import { deadIn } from "../reduction/dead-variables.js";
import { withoutUnreadable } from "../reduction/history-pruning.js";
import type { Reductions } from "../reduction/reductions.js";

/** Numbers states in the order in which they are first seen. */
export interface States {
  readonly size: number;
  /** It is `size - 1` afterwards if the state is new. States that differ in `also` are told apart. */
  numberOf(configuration: Configuration, ...also: number[]): number;
}

export interface StateIdentity {
  newTable(): States;
  /** What the last state cost, in no particular unit. */
  readonly work: number;
  /** The allocated blocks that the program can no longer reach through any pointer, and has not exposed. */
  unreachable(configuration: Configuration): Block[];
}

/** The variables of a call that count as state. */
export function localsThatMatter(frame: Frame, { shortcuts }: Reductions, { startsThreads }: Executable): Local[] {
  const locals = localsInScope(frame);
  if (!startsThreads || !shortcuts.has("dead-variables")) return locals;
  const isDead = deadIn(frame);
  return locals.filter((local) => !isDead(local));
}

/** A history as far as it counts. It is pruned when it is used, and threads may have moved on since. */
export function readablePart(
  history: History,
  { threads }: Concurrency,
  all: () => readonly History[],
  { historyPruning }: Reductions,
): History {
  return history.messages.length > 1 && historyPruning.isInUse ? withoutUnreadable(history, threads, all) : history;
}
