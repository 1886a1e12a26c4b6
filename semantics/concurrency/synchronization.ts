/** 5.1.2.4p10-11 and 7.17.4: how atomic operations and fences synchronize. It is the same in every memory model. */
import type { Value } from "../../memory-model/values.js";
import { load, store } from "../dynamic/objects/access.js";
import { reach } from "../dynamic/objects/bounds.js";
import type { MemoryOrder } from "../library/threading.js";
import { isPrivate } from "./plain-accesses.js";
import { access } from "./races.js";
import { type AtomicObject, type History, type Message, message } from "./state.js";
import type { Threads } from "./threads.js";
import { View } from "./views.js";

export const acquires = (order: MemoryOrder): boolean => order !== "relaxed" && order !== "release";
export const releases = (order: MemoryOrder): boolean => order !== "relaxed" && order !== "acquire";

/** The latest value, with all the checks of an access. */
export function readMemory(threads: Threads, { read, pointer }: AtomicObject): Value {
  threads.synchronizing = true;
  const value = load(threads.machine, read, pointer);
  threads.synchronizing = false;
  return value;
}

export function writeMemory(threads: Threads, { write, pointer }: AtomicObject, value: Value): void {
  threads.synchronizing = true;
  store(threads.machine, write, pointer, value);
  threads.synchronizing = false;
}

/** Makes the checks of a store whose value is not, or not yet, the one that memory holds. */
export function checkStorable(threads: Threads, object: AtomicObject, value: Value): void {
  const { machine } = threads;
  const { pointer, block, offset, write } = object;
  reach(machine, pointer, offset, write.size, "write", write.source);
  const before = machine.memory.read(block, offset, write.size);
  writeMemory(threads, object, value);
  machine.memory.write(block, offset, before);
}

/** The history of an object, for a model that keeps only the last store. */
export function latestOnly(
  threads: Threads,
  { block, offset, key }: Pick<AtomicObject, "block" | "offset" | "key">,
  size: number,
): History {
  const history = threads.history(block, offset);
  if (history?.size === size) return history;
  return {
    block,
    offset,
    size,
    key,
    location: -1,
    messages: [message(0, undefined, View.EMPTY, false, null)],
    heads: [],
  };
}

/** Checks an atomic access for races. It is recorded while that can show contention, or a race with a plain access. */
export function noteAtomicAccess(
  threads: Threads,
  { block, offset, key }: Pick<AtomicObject, "block" | "offset" | "key">,
  size: number,
  writes: boolean,
): void {
  if (isPrivate(threads, block)) return;
  const { lessons, machine } = threads;
  // With races allowed, a plain access is run as an atomic one, and a race on it is a use of the allowance.
  const plain = machine.frame.operation.standsForPlain;
  // Once everything is tried, an allowed race has no more to teach.
  const teaches = !(machine.executable.allowsRaces && lessons.reduces && lessons.knows("everything"));
  const kept = !lessons.knows("contended", key) || (lessons.knows("mixed", key) && teaches);
  access(threads, block, offset, offset + size, writes ? "writes" : "reads", !plain, kept, false);
}

/** A load has read `source`. */
export function acquireFrom(threads: Threads, source: Pick<Message, "view" | "event">, order: MemoryOrder): void {
  const { thread, event } = threads;
  if (!acquires(order)) {
    if (threads.lessons.knows("fences")) thread.acquirable = thread.acquirable.join(source.view);
    return;
  }
  thread.view = thread.view.join(source.view);
  if (event && source.view !== View.EMPTY && source.event?.thread !== threads.current) event.after = source.event;
}

/** The view that a store carries, and the history's heads after it. `source` is what a read-modify-write read. */
export function releaseInto(
  threads: Threads,
  history: History,
  order: MemoryOrder,
  source: Message | null,
): { view: View; heads: History["heads"] } {
  const { thread, current, lessons } = threads;
  let { heads } = history;
  let view: View;
  if (releases(order)) {
    view = threads.released();
    if (lessons.knows("continued", history.key)) heads = Object.assign([...heads], { [current]: view });
  } else {
    lessons.require("continued", history.key);
    view = thread.fenced.join(heads[current] ?? View.EMPTY);
  }
  return { view: source ? view.join(source.view) : view, heads };
}

/** `between` runs after a fence has acquired and before it releases. */
export function fence(threads: Threads, order: MemoryOrder, between?: () => void): void {
  const { thread } = threads;
  threads.lessons.require("fences");
  if (acquires(order)) {
    thread.view = thread.view.join(thread.acquirable);
    thread.acquirable = View.EMPTY;
  }
  between?.();
  if (releases(order)) thread.fenced = threads.released();
}

/** 7.17.7.4p4: whether a weak compare-exchange fails although it could succeed. */
export function failsSpuriously({ machine }: Threads): boolean {
  const { location } = machine;
  const fails =
    machine.chooseMidStep(2, (choice) =>
      choice ? [{ message: "happens when this fails spuriously", location }] : [],
    ) === 1;
  if (fails) machine.driver.wasUnfair();
  return fails;
}
