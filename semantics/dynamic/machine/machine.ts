/** All that a rule sees: the cells that it may rewrite, and the few things that it may ask for. */

import type { List } from "../../../memory-model/list.js";
import type { MemoryDraft } from "../../../memory-model/memory.js";
import type { ArithmeticContext } from "../../arithmetic/context.js";
import type { UndefinedBehaviour } from "../../catalogue/index.js";
import type { Threads } from "../../concurrency/threads.js";
import type { ProcessSwitch } from "../../library/interface.js";
import type { LibraryCall } from "../calls/library-call.js";
import type { Executable } from "../code/executable.js";
import type { Restriction } from "../objects/restrict.js";
import type { Cause } from "./configuration.js";
import type { Choice, Driver } from "./driver.js";
import type { Frame } from "./frame.js";
import type { Observer } from "./observer.js";
export interface Machine extends ArithmeticContext {
  /** The program, its target and the options that give it its meaning. */
  readonly executable: Executable;

  frame: Frame;
  readonly memory: MemoryDraft;
  restrictions: List<Restriction>;
  /** Null until the execution first uses a thread, a lock or an atomic object. */
  threads: Threads | null;
  /** The library's cells and output, and the `Call` that its functions are handed. */
  readonly library: LibraryCall;
  readonly processes: ProcessSwitch;
  /** The library function that is running, to which a fault is put down. */
  actor: string | null;
  /** Whether the execution has gone on from a fault that is not allowed. */
  readonly afterUndefined: boolean;

  readonly driver: Driver;
  readonly observer: Observer;
  /** A frame or a thread may be written in place only if it carries this number. Any other is copied first. */
  readonly owner: number;

  /** Asked before a step that may choose, while nothing has changed. On a yes, the step must be left to be taken again. */
  stopsAtFork(): boolean;
  /** One of `count` alternatives, each in an execution of its own. A real machine would take one of the first `usual`. */
  choose(count: number, choice: Choice, usual?: number): number;
  /** As `choose`, for a step that has begun and cannot be left. */
  chooseMidStep(count: number, choice: Choice): number;

  /** Counts a step that does much work as so many more. */
  spend(steps: number): void;
  end(cause: Cause): void;
  /** Ends the execution with this fault, unless a more specific one follows at once; see lookahead.ts. */
  failSoon(behaviour: UndefinedBehaviour): void;
}
