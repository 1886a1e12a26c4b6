/**
 * Where races are allowed, the memory model makes the accesses to scalars. Those to structs and bit-fields, and the
 * library's, are made on memory directly. They are never buffered or stale, but keep the order that a relaxed access has.
 */
import { isOwnLocal } from "./effects.js";
import { historiesOver, lastOf, piecesOf, type Range, setHistory } from "./histories.js";
import type { AccessVerb } from "./races.js";
import { message } from "./state.js";
import { acquireFrom } from "./synchronization.js";
import type { Threads } from "./threads.js";
import { View } from "./views.js";

export function beforeDirectAccess(threads: Threads, range: Range, verb: AccessVerb): void {
  const { thread, machine } = threads;
  if (verb !== "reads") {
    // Any other such store is a step that has waited for the buffer. The library's own locals need no order.
    const { storage } = range.block.origin;
    const mayOvertake = machine.actor !== null && storage !== "thread" && !isOwnLocal(threads, range.block);
    if (mayOvertake && thread.buffer.length > 0 && machine.driver.ordersInFull()) threads.drain();
    return;
  }
  for (const history of historiesOver(threads, range)) {
    if (!machine.driver.ordersInFull()) return;
    const last = lastOf(history);
    if (history.location >= 0) thread.view = thread.view.seeing(history.location, last.time);
    acquireFrom(threads, last, "relaxed");
  }
}

/** 7.17.4p2: it carries what the last release fence released. */
export function afterDirectStore(threads: Threads, range: Range): void {
  const { fenced } = threads.thread;
  if (fenced === View.EMPTY || isOwnLocal(threads, range.block) || !threads.machine.driver.ordersInFull()) return;
  const messages = [message(0, undefined, fenced, false, null)];
  for (const piece of piecesOf(threads, range)) setHistory(threads, { ...piece, messages });
}
