import type { Map as ImmutableMap } from "immutable";
import type { List } from "../../../memory-model/list.js";
import type { Memory } from "../../../memory-model/memory.js";
import type { Concurrency } from "../../concurrency/state.js";
import type { Footprint } from "../footprint.js";
import type { Restriction } from "../objects/restrict.js";
import type { Frame } from "./frame.js";
import type { Output } from "./output.js";

/** The whole state of a program between two steps. Once a machine has published it, nothing changes it. */
export interface Configuration {
  /** `k` and `env`: the running call, and through it its callers. */
  readonly frame: Frame;
  readonly memory: Memory;
  /** The library's state, by the name of each cell. A cell that has its initial content is left out. */
  readonly cells: ImmutableMap<string, unknown>;
  readonly stdout: Output;
  readonly stderr: Output;
  /** What the innermost watched call has touched so far. */
  readonly footprint: Footprint | null;
  /** The restricted pointers whose blocks are being executed. */
  readonly restrictions: List<Restriction>;
  /** The other threads, and what they know of one another; null in a program that uses none. */
  readonly concurrency: Concurrency | null;
  /** Whether it was published because its next step is a choice. */
  readonly atFork: boolean;
}

/** The part of the state that each thread has for itself. */
export type Strand = Pick<Configuration, "frame" | "footprint" | "restrictions">;

/** Those of the threads that are running. */
export function strandsOf(configuration: Configuration): readonly Strand[] {
  return configuration.concurrency?.threads.filter(({ state }) => state === "running") ?? [configuration];
}
