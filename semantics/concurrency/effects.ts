/**
 * What counts as an effect that could let another thread go on. Threads that run for ever without one are in a deadlock.
 *
 * A step has one if it changes an atomic object, the library's shared state, or a lock that another thread waits for;
 * if it prints, or starts or wakes a thread; or if it makes a plain store that another thread or a temporal property may watch for.
 */

import type { Block } from "../../memory-model/block.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Frame } from "../dynamic/machine/frame.js";
import { localsInScope } from "../dynamic/statements/scopes.js";
import { samePlace } from "./state.js";
import { isAtomicAccess } from "./synchronization.js";
import type { Threads } from "./threads.js";

/** Whether it is a variable of one of the running thread's calls. */
export function isOwnLocal({ machine }: Threads, block: Block): boolean {
  if (block.origin.storage !== "automatic") return false;
  for (let frame: Frame | null = machine.frame; frame; frame = frame.caller) {
    const { slots } = frame;
    if (
      localsInScope(frame).some(
        ({ slot, origin }) => origin === block.origin && (slots[slot] as Pointer)?.block === block,
      )
    )
      return true;
  }
  return false;
}

/** Without a lock, only a race could see it. */
export function notePlainStore(threads: Threads, block: Block): void {
  const { executable, driver } = threads.machine;
  const mayBeSeen =
    executable.allowsRaces || executable.settings.monitored || threads.all[threads.current].held.length > 0;
  if (mayBeSeen && block.origin.storage !== "thread" && !isOwnLocal(threads, block)) driver.hadEffect();
}

/** A store that the memory model makes has changed an object. */
export function noteChange(threads: Threads, block: Block): void {
  if (isAtomicAccess(threads)) threads.machine.driver.hadEffect();
  else notePlainStore(threads, block);
}

export function noteLockChange({ all, machine }: Threads, lock: Pointer): void {
  if (all.some(({ pending, asleepOn }) => asleepOn === null && samePlace(pending?.object, lock)))
    machine.driver.hadEffect();
}
