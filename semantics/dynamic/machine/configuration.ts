/** The whole state of a program between two steps. Once a machine has published it, nothing changes it. */

import { Map as ImmutableMap } from "immutable";
import type { List } from "../../../memory-model/list.js";
import type { Memory } from "../../../memory-model/memory.js";
import type { UndefinedBehaviour } from "../../catalogue/index.js";
import type { Concurrency } from "../../concurrency/state.js";
import type { Incomplete } from "../../diagnostics.js";
import type { Ending } from "../../library/interface.js";
import type { Restriction } from "../objects/restrict.js";
import type { Frame } from "./frame.js";
import type { Output } from "./output.js";
export interface Configuration {
  /** `k` and `env`: the running call, and through it its callers. */
  readonly frame: Frame;
  /** `mem`. */
  readonly memory: Memory;
  readonly cells: Cells;
  readonly stdout: Output;
  readonly stderr: Output;
  /** The running thread's restricted pointers whose blocks are being executed. */
  readonly restrictions: List<Restriction>;
  /** The other threads, and what they know of one another; null in a program that uses none. */
  readonly concurrency: Concurrency | null;
  /** The processes that are not running; see processes.ts. */
  readonly parked: Parked;
  /** Why the execution has ended, in which case the configuration has no successor. */
  readonly ending: Cause | null;
  /** Whether the execution has gone on from an undefined behaviour that was not allowed. */
  readonly afterUndefined: boolean;
  /** Whether it was published because its next step is a choice. */
  readonly atFork: boolean;
  /** What the observer keeps of this execution. No rule looks at it. */
  readonly observed: unknown;
}

/** The library's state, by the name of each cell. A cell that has its initial content is left out. */
export type Cells = ImmutableMap<string, unknown>;

export const NO_CELLS: Cells = ImmutableMap();

/** By process id. */
export type Parked = ImmutableMap<number, Configuration>;

export type Cause =
  | Ending
  /** `cycle` has the threads that will never move, when there are others that can. */
  | { readonly kind: "deadlock"; readonly cycle?: readonly number[] }
  | { readonly kind: "undefined"; readonly behaviour: UndefinedBehaviour }
  | { readonly kind: "incomplete"; readonly reason: Incomplete };

/** The part of the state that each thread has for itself. */
export type Strand = Pick<Configuration, "frame" | "restrictions">;

/** Those of the threads that are running. */
export function strandsOf(configuration: Configuration): readonly Strand[] {
  return configuration.concurrency?.threads.filter(({ state }) => state === "running") ?? [configuration];
}
