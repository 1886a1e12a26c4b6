import { ATOMIC } from "../../memory-model/types.js";
import type { MemoryOrder } from "../library/threading.js";
import type { Range } from "./histories.js";
import { checkForRace } from "./races.js";
import type { History, Message } from "./state.js";
import type { Threads } from "./threads.js";
import { View } from "./views.js";

export const acquires = (order: MemoryOrder): boolean => order !== "relaxed" && order !== "release";
export const releases = (order: MemoryOrder): boolean => order !== "relaxed" && order !== "acquire";

/** With races allowed, the model makes plain accesses too. Says that the present one is not such an access. */
export function isAtomicAccess({ machine }: Threads): boolean {
  const { sharedAccess } = machine.frame.operation;
  return !sharedAccess || (sharedAccess.place.type.qualifiers & ATOMIC) !== 0;
}

export function noteAtomicAccess(threads: Threads, { block, offset, size }: Range, writes: boolean): void {
  const [verb, atomic] = [writes ? "writes" : "reads", isAtomicAccess(threads)] as const;
  checkForRace(threads, { block, start: offset, end: offset + size, verb, atomic, isModelled: true });
}

/** 5.1.2.4p11: a load that has read `source` acquires what that released, now or at the next fence (7.17.4p4). */
export function acquireFrom(threads: Threads, source: Pick<Message, "view" | "event">, order: MemoryOrder): void {
  const { thread, event } = threads;
  if (!threads.machine.observer.acquires) return;
  if (!acquires(order)) {
    if (threads.machine.observer.mayFence) thread.acquirable = thread.acquirable.join(source.view);
    return;
  }
  thread.view = thread.view.join(source.view);
  if (event && source.view !== View.EMPTY && source.event?.thread !== threads.current) event.after = source.event;
}

/** 5.1.2.4p10: the view that a store carries, and the history's heads after it. `source` is what a read-modify-write read. */
export function releaseInto(
  threads: Threads,
  history: History,
  order: MemoryOrder,
  source: Message | null,
): { view: View; heads: History["heads"] } {
  const { thread, current } = threads;
  let { heads } = history;
  let view: View;
  if (releases(order)) {
    view = threads.released();
    const updated = heads.slice();
    updated[current] = view;
    heads = updated;
  } else view = thread.fenced.join(heads[current] ?? View.EMPTY);
  return { view: source ? view.join(source.view) : view, heads };
}

/** 7.17.4.1: a fence. `between` runs after a fence has acquired and before it releases. */
export function fence(threads: Threads, order: MemoryOrder, between?: () => void): void {
  const { thread } = threads;
  if (acquires(order)) {
    thread.view = thread.view.join(thread.acquirable);
    thread.acquirable = View.EMPTY;
  }
  between?.();
  if (releases(order)) thread.fenced = threads.released();
}

/** 7.17.7.4p4: whether a weak compare-exchange fails although it could succeed. */
export function failsSpuriously({ machine }: Threads): boolean {
  const { location } = machine.frame;
  const fails = machine.chooseMidStep(2, { kind: "atomic", location, ways: ["latest", "spurious"] }) === 1;
  if (fails) machine.driver.wasUnfair();
  return fails;
}
