import type { Value } from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { unsupported } from "../../diagnostics.js";
import type { AtomicWay } from "../../dynamic/machine/driver.js";
import { checkStore, load, store } from "../../dynamic/objects/access.js";
import { unsetBytes } from "../../dynamic/objects/indeterminate.js";
import type { MemoryOrder } from "../../library/threading.js";
import { setHistory } from "../histories.js";
import { type AtomicObject, type History, indexAt, type Message, message, type Thread } from "../state.js";
import { acquireFrom, acquires, fence, noteAtomicAccess, releaseInto } from "../synchronization.js";
import type { Threads } from "../threads.js";
import { join, View } from "../views.js";
import { historyOf, holding, valueFor } from "./c11-objects.js";
import type { MemoryModel, Reading, Result } from "./model.js";
import { SC } from "./sc.js";
import { isAcyclic, passElsewhere, perform, type Reach, seqCstFence } from "./seq-cst.js";

/** One way for an operation to go: it reads the message `index` or stores right after it, or both. */
interface Option {
  readonly index: number;
  readonly reads: MemoryOrder | null;
  readonly stores: MemoryOrder | null;
  readonly spurious: boolean;
}

/** Applies an option to a thread and a history, as far as coherence and `psc` go. Null if it closes a cycle. */
function attempt(
  threads: Threads,
  thread: Thread,
  before: History,
  { index, reads, stores }: Option,
  checks: boolean,
): History | null {
  const { location } = before;
  const { mayFence } = threads.machine.observer;
  const histories = (): History[] => threads.histories();
  let history = before;
  const preceding = (at: number, [sources, fenceSources]: [Reach, Reach]): void => {
    if (sources.length === 0) return;
    const old = history.messages[at];
    const messages = history.messages.with(at, {
      ...old,
      sources: join(old.sources, sources),
      fenceSources: join(old.fenceSources, fenceSources),
    });
    history = { ...history, messages };
  };
  const source = before.messages[index];
  if (reads) {
    const acquired = acquires(reads) ? source.view : null;
    const added = perform(
      thread,
      { location, time: source.time, isSeqCst: reads === "seq_cst", source, acquired },
      mayFence,
    );
    thread.view = thread.view.seeing(location, source.time);
    if (checks && !isAcyclic(added, history, index, histories)) return null;
    preceding(index, added);
  }
  if (stores) {
    const next = before.messages[index + 1];
    const time = next ? (source.time + next.time) / 2 : threads.time;
    if (time === source.time || time === next?.time)
      throw unsupported("so many stores between two others in modification order");
    const added = perform(
      thread,
      { location, time, isSeqCst: stores === "seq_cst", source: null, acquired: null },
      mayFence,
    );
    thread.view = thread.view.seeing(location, time);
    const made = { ...message(time, undefined, View.EMPTY, reads !== null, threads.event), writerFences: added[1] };
    history = { ...history, messages: history.messages.toSpliced(index + 1, 0, made) };
    if (checks && !isAcyclic(added, history, index + 1, histories)) return null;
    preceding(index + 1, added);
  }
  return history;
}

/** Picks one of the options that are consistent. Those at the last message always are, and come first. */
function choose(threads: Threads, history: History, options: readonly Option[]): Option {
  const { thread, machine } = threads;
  const last = history.messages.length - 1;
  const isConsistent = (option: Option): boolean => {
    const { index, reads, stores } = option;
    const isOrdered = reads === "seq_cst" || stores === "seq_cst" || machine.observer.mayFence;
    return index === last || !isOrdered || attempt(threads, thread.copyFor(0), history, option, true) !== null;
  };
  const consistent = options.filter(isConsistent);
  const ways = consistent.map(({ index, reads, spurious }): AtomicWay => {
    if (spurious) return "spurious";
    return index === last ? "latest" : reads ? "reads older" : "stores earlier";
  });
  return consistent[machine.chooseMidStep(ways.length, { kind: "atomic", location: machine.frame.location, ways })];
}

/** Gives the new message after `index` its value and view, and keeps the history. */
function complete(
  threads: Threads,
  object: AtomicObject,
  history: History,
  index: number,
  value: Value,
  order: MemoryOrder,
  source: Message | null,
): void {
  if (index + 2 === history.messages.length) {
    store(threads.machine, object.write, object.pointer, value);
    threads.time++;
  } else checkStore(threads.machine, object.write, object.pointer);
  noteAtomicAccess(threads, object, true);
  const { view, heads } = releaseInto(threads, history, order, source);
  const messages = history.messages.with(index + 1, { ...holding(history.messages[index + 1], object, value), view });
  setHistory(threads, threads.machine.observer.historyToKeep({ ...history, messages, heads }, messages[index + 1]));
}

function read(threads: Threads, object: AtomicObject, { change, total, success, failure, weak }: Reading): Result {
  const { thread, machine, event } = threads;
  const before = historyOf(threads, object);
  const { messages } = before;
  const oldest = indexAt(before, thread.view.seen[before.location]);
  const options: Option[] = [];
  for (let index = messages.length - 1; index >= oldest; index--) {
    const value = change && !total ? valueFor(threads, object, messages[index]) : undefined;
    const succeeds = change !== null && (total || value === undefined || change(value) !== undefined);
    if (succeeds && !messages[index + 1]?.follows)
      options.push({ index, reads: success, stores: success, spurious: false });
    if (!succeeds || weak) options.push({ index, reads: failure, stores: null, spurious: succeeds });
  }
  const option = choose(threads, before, options);
  const source = messages[option.index];
  const isLatest = option.index === messages.length - 1;
  const old = isLatest ? load(machine, object.read, object.pointer) : valueFor(threads, object, source);
  if (old === undefined)
    throw undefinedBehaviour(
      "uninitialized-read",
      unsetBytes(machine, object.read.place, object.block, object.offset, before.size),
    );
  if (!isLatest && event) event.readsFrom = source.event;
  if (option.spurious || (!isLatest && option.index === oldest && !option.stores)) machine.driver.wasUnfair();
  if (!option.stores) machine.observer.loads(before, source, failure);
  const history = attempt(threads, thread, before, option, false) as History;
  acquireFrom(threads, source, option.reads as MemoryOrder);
  if (!option.stores) {
    noteAtomicAccess(threads, object, false);
    const kept = machine.observer.historyToKeep(history, null);
    if (kept !== before) setHistory(threads, kept);
    return { old, stored: undefined };
  }
  const stored = change?.(old);
  complete(threads, object, history, option.index, stored, success, source);
  return { old, stored };
}

export const C11: MemoryModel = {
  ...SC,
  read,

  store(threads, object, value, order) {
    const before = historyOf(threads, object);
    const options: Option[] = [];
    for (
      let index = before.messages.length - 1;
      index >= indexAt(before, threads.thread.view.seen[before.location]);
      index--
    )
      if (!before.messages[index + 1]?.follows) options.push({ index, reads: null, stores: order, spurious: false });
    const option = choose(threads, before, options);
    complete(
      threads,
      object,
      attempt(threads, threads.thread, before, option, false) as History,
      option.index,
      value,
      order,
      null,
    );
  },

  fence(threads, order) {
    if (order === "relaxed") return;
    passElsewhere(threads.thread);
    fence(threads, order, order === "seq_cst" ? () => seqCstFence(threads.thread) : undefined);
  },
};
