/**
 * When two configurations are one state. They may differ in the numbering of their blocks, in dead blocks and those that
 * nothing can reach, in the size of clocks that compare alike, and in what is only for reports. No loop could close otherwise.
 */

import type { Block } from "../../memory-model/block.js";
import type { Memory } from "../../memory-model/memory.js";
import type { Concurrency, History } from "../../semantics/concurrency/state.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Local } from "../../semantics/dynamic/code/routine.js";
import type { Cells, Configuration } from "../../semantics/dynamic/machine/configuration.js";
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
  /** The number of the order that the last state's threads were put in; 0 if none was moved. */
  readonly arrangement: number;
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

/**
 * What is settled about the neighbours of the blocks that have names, and about literals. `named` lists the allocated
 * ones among them, in the order of their names. Of the blocks that cannot be reached, only those in their rows count.
 */
export function layoutFacts(
  { addresses }: Memory,
  named: () => readonly Block[],
  { firstDynamicSerial }: Executable,
): (Block | number)[] {
  const { neighbours, sharesLiterals } = addresses;
  const facts: (Block | number)[] = sharesLiterals === null ? [] : [Number(sharesLiterals)];
  const asked = new Set(neighbours.all().map(({ block }) => block));
  if (asked.size === 0) return facts;
  const reached = [...[...asked].filter(({ serial }) => serial < firstDynamicSerial), ...named()];
  const blocks = [...new Set(reached.flatMap((block) => (asked.has(block) ? neighbours.rowOf(block) : block)))];
  const places = new Map(blocks.map((block, place) => [block, place]));
  const list = (items: readonly number[]): void => void facts.push(items.length, ...items);
  for (const block of blocks.filter((each) => asked.has(each))) {
    const { below, above, apart } = neighbours.of(block);
    facts.push(block, Number(above.neighbour !== null));
    list(apart.flatMap((other) => places.get(other) ?? []).sort((a, b) => a - b));
    for (const { vacated } of [below, above]) {
      facts.push(Number(vacated > 0));
      // Those that could be in the place of a dead neighbour.
      if (vacated > 0) list(blocks.flatMap(({ serial }, place) => (serial >= vacated ? place : [])));
    }
  }
  return facts;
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

export function byName(cells: Cells): unknown {
  return [...cells].sort(([a], [b]) => (a < b ? -1 : 1));
}
