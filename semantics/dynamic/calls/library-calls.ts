import { cons } from "../../../memory-model/list.js";
import type { FunctionType } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import { settled } from "../../arithmetic/unset-bits.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { mustWait } from "../../concurrency/scheduler.js";
import { threadsOf } from "../../concurrency/threads.js";
import type { FunctionSymbol } from "../../core/program.js";
import { STATES_READ } from "../../library/hidden-state.js";
import {
  type Call,
  type Continuation,
  defineBuiltin,
  type LibraryFunction,
  TRANSFER,
  type Transfer,
} from "../../library/interface.js";
import type { Step } from "../../library/threading.js";
import { rule } from "../code/rule.js";
import type { Frame } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";
import { applyRestricting } from "../objects/restricted-parameters.js";
import { CallSite } from "./calls.js";
import { mayTakeLong, watchedCall } from "./long-calls.js";

/** A library function that has yet to finish. */
export interface Waiting {
  readonly function: LibraryFunction;
  readonly signature: FunctionType | null;
  readonly site: CallSite;
  /** Null when the function has yet to start, and `state` is its arguments. */
  readonly continuation: Continuation<never> | null;
  readonly state: unknown;
  /** The callback, if the continuation needs a value from it. */
  readonly awaited: FunctionSymbol | null;
}

type Describer = (call: Call, ...values: readonly Value[]) => Step;

const PAUSE = defineBuiltin("pause", () => undefined, { step: () => ({ kind: "pause" }) as unknown as Step });

/** A step that does nothing, before which other threads can run. */
export function pause(machine: Machine): void {
  callLibrary(machine, new CallSite(null, [], machine.executable.types.void), PAUSE, null, []);
}

/** 7.1.4p1: a library function is one step, unless it calls back or waits. Other threads may run before it. */
export function callLibrary(
  machine: Machine,
  site: CallSite,
  callee: LibraryFunction,
  signature: FunctionType | null,
  passed: readonly Value[],
): Value | Transfer {
  const { library, frame, executable } = machine;
  const values = executable.carriesUnset ? passed.map((value) => settled(machine, value, "argument")) : passed;
  const { chooses, step, readsOnly } = callee.traits;
  const threads = step ? threadsOf(machine) : machine.threads;
  library.begin(callee, signature, site);
  const waits =
    threads !== null &&
    (step || !readsOnly || machine.executable.allowsRaces) &&
    mustWait(threads, callee.name, step ? () => (step as Describer)(library, ...values) : null);
  if (waits || (chooses?.(library.surroundings) && !threads?.active && machine.stopsAtFork())) {
    machine.actor = null;
    frame.waiting = cons(
      { function: callee, signature, site, continuation: null, state: values, awaited: null },
      frame.waiting,
    );
    return TRANSFER;
  }
  if (threads?.active) for (const state of STATES_READ.get(callee.name) ?? []) library.touches(state, "reads");
  const result = mayTakeLong(values)
    ? applyWatched(machine, site, callee, signature, values)
    : applyRestricting(machine, callee, signature, values);
  library.finish();
  return result;
}

/** Apart, so that no other call pays for the closure. */
function applyWatched(
  machine: Machine,
  site: CallSite,
  callee: LibraryFunction,
  signature: FunctionType | null,
  values: readonly Value[],
): Value | Transfer {
  return watchedCall(machine, site, values, () => applyRestricting(machine, callee, signature, values));
}

export const LIBRARY_STEP = rule("go on with a library function", "7.1.4");

/** Goes on with the library function that the frame waits for. */
export function resumeLibrary(machine: Machine): void {
  const { library, threads } = machine;
  const { frame } = machine;
  const { head, tail } = frame.waiting as NonNullable<Frame["waiting"]>;
  if (threads && head.continuation) {
    const { step } = head.continuation;
    library.begin(head.function, head.signature, head.site);
    const waits = mustWait(threads, head.function.name, step ? () => step(library, head.state as never) : null);
    machine.actor = null;
    if (waits) return;
  }
  const { result } = frame;
  frame.waiting = tail;
  frame.result = undefined;
  let value: Value | Transfer;
  if (head.continuation === null)
    value = callLibrary(machine, head.site, head.function, head.signature, head.state as Value[]);
  else {
    if (result === undefined && head.awaited)
      throw undefinedBehaviour("missing-return-value", { kind: "callback", symbol: head.awaited });
    library.begin(head.function, head.signature, head.site);
    value = head.continuation.resume(library, head.state as never, settled(machine, result, "result"));
    library.finish();
  }
  if (value !== TRANSFER) frame.result = value;
}
