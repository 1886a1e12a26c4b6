/**
 * The shortcut `woken-waits`: in `lock(m); while (!ready) wait(c, m);` a thread that has been woken is where it was at first.
 *
 * It assumes nothing of an execution. A thread that waits to lock a mutex, and one that has been woken from a condition
 * wait on it, both take it as soon as they can. If neither call's result is used, and both go on at one instruction with
 * the same variables, nothing can tell them apart. So the fingerprint has only the mutex and that instruction.
 */

import type { Pointer } from "../../memory-model/pointer.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Instruction } from "../../semantics/dynamic/code/routine.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { scopesBetween } from "../../semantics/dynamic/statements/scopes.js";
import type { Wait } from "../../semantics/library/concurrent/conditions.js";
import { LOCKS } from "./commuting-updates.js";
import { keyOfObject } from "./keys.js";
import type { Reductions } from "./reductions.js";

const WAITS = new Set(["pthread_cond_wait", "cnd_wait"]);

export interface Resumption {
  readonly mutex: Pointer;
  readonly instruction: number;
}

/** Null unless the frame only waits for a mutex. One that is not contended is taken without a choice, which a wake-up is not. */
export function resumptionOf(frame: Frame, { shortcuts, persistentSets, plan }: Reductions): Resumption | null {
  const { waiting, operation } = frame;
  if (!waiting || waiting.tail || operation.parent || !shortcuts.has("woken-waits")) return null;
  const { function: callee, continuation, state } = waiting.head;
  const isLock = LOCKS.has(callee.name) && continuation === null;
  if (!isLock && !(WAITS.has(callee.name) && continuation !== null)) return null;
  if (
    frame.progress ||
    frame.touched ||
    frame.temporaries ||
    frame.suspended ||
    plan.executable.libraryNames.has("pthread_cancel")
  )
    return null;
  const mutex = isLock ? (state as Pointer[])[0] : (state as Wait).mutex;
  const instruction = nextOf(operation);
  return instruction !== null && persistentSets.isContended(keyOfObject(mutex)) ? { mutex, instruction } : null;
}

const successors = new WeakMap<Operation, number | null>();

/** The first instruction after a call's that does anything, if no variable comes or goes on the way. */
function nextOf(call: Operation): number | null {
  let next = successors.get(call);
  if (next !== undefined) return next;
  const { instructions } = call.routine;
  const passed = new Set<Instruction>();
  let at = instructions[call.instruction];
  while (at.control.kind === "jump" && (passed.size === 0 || at.root.form === "constant") && !passed.has(at)) {
    const { left, entered } = scopesBetween(at.scope, instructions[at.control.target].scope);
    if ([...left, ...entered].some(({ locals, suspends }) => locals.length > 0 || suspends)) break;
    passed.add(at);
    at = instructions[at.control.target];
  }
  next = passed.size > 0 ? at.root.instruction : null;
  successors.set(call, next);
  return next;
}
