/**
 * The C11 model as repaired in RC11 (Lahav et al., PLDI 2017), run as a machine.
 *
 * Each atomic object has a history of messages in modification order, and each thread a view of how far it has seen
 * in each. A load reads any message from there on; a store goes into any later gap; a read-modify-write goes right
 * after what it reads. That gives coherence and atomicity, and seq-cst.ts adds the rest. Since a load reads only a
 * store that has been made, there is no load buffering.
 */
import type { Note } from "../../../memory-model/location.js";
import type { Value } from "../../../memory-model/values.js";
import { UndefinedBehaviour } from "../../catalogue/index.js";
import { unsupported } from "../../diagnostics.js";
import { reach } from "../../dynamic/objects/bounds.js";
import { indeterminate } from "../../dynamic/objects/indeterminate.js";
import type { MemoryOrder } from "../../library/threading.js";
import { type AtomicObject, type History, indexAt, type Message, message, type Thread } from "../state.js";
import {
  acquireFrom,
  acquires,
  checkStorable,
  fence,
  noteAtomicAccess,
  readMemory,
  releaseInto,
  writeMemory,
} from "../synchronization.js";
import type { Threads } from "../threads.js";
import { join, View } from "../views.js";
import { catchUp, LEAST_LAG, lagAt } from "./catching-up.js";
import { pruned, requireBounded } from "./forgetting.js";
import type { MemoryModel, Reading, Result } from "./model.js";
import { SC } from "./sc.js";
import { isAcyclic, passElsewhere, perform, type Reach, seqCstFence } from "./seq-cst.js";

function historyOf(threads: Threads, object: AtomicObject): History {
  const { block, offset, key, read } = object;
  reach(threads.machine, object.pointer, offset, read.size, "read", read.source);
  const known = threads.history(block, offset);
  if (known?.size === read.size && known.location >= 0) return known;
  const taken = new Set(threads.histories().map(({ location }) => location));
  let location = 0;
  while (taken.has(location)) location++;
  const first = message(threads.time++, initialValue(threads, object), View.EMPTY, false, null);
  const history = { block, offset, size: read.size, key, location, messages: [first], heads: [] };
  threads.setHistory(history);
  return history;
}

/** Undefined when it cannot be read; that is a fault only if a load does read it. */
function initialValue(threads: Threads, object: AtomicObject): Value {
  try {
    return readMemory(threads, object);
  } catch (thrown) {
    threads.synchronizing = false;
    if (thrown instanceof UndefinedBehaviour) return undefined;
    throw thrown;
  }
}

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
  const withFences = threads.lessons.knows("fences");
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
      withFences,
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
      withFences,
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
    if (index === last || (reads !== "seq_cst" && stores !== "seq_cst" && !threads.lessons.knows("fences")))
      return true;
    return attempt(threads, thread.copyFor(0), history, option, true) !== null;
  };
  const consistent = options.filter(isConsistent);
  const { location } = machine;
  const explain = (choice: number): Note[] => {
    const { index, reads, spurious } = consistent[choice];
    const what = spurious
      ? "fails spuriously"
      : reads
        ? "reads an older store"
        : "is ordered before a store that was made earlier";
    return index === last && !spurious ? [] : [{ message: `happens when this ${what}`, location }];
  };
  return consistent[machine.chooseMidStep(consistent.length, explain)];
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
  requireBounded(history, value);
  if (index + 2 === history.messages.length) {
    writeMemory(threads, object, value);
    threads.time++;
  } else checkStorable(threads, object, value);
  noteAtomicAccess(threads, object, history.size, true);
  const { view, heads } = releaseInto(threads, history, order, source);
  const messages = history.messages.with(index + 1, { ...history.messages[index + 1], value, view });
  threads.setHistory(pruned(threads, { ...history, messages, heads }));
}

function read(threads: Threads, object: AtomicObject, { change, total, success, failure, weak }: Reading): Result {
  const { thread, machine, event } = threads;
  if (!total) threads.lessons.require("revisited", object.key);
  const before = historyOf(threads, object);
  const { messages } = before;
  const oldest = indexAt(before, thread.view.seen[before.location]);
  const options: Option[] = [];
  for (let index = messages.length - 1; index >= oldest; index--) {
    const { value } = messages[index];
    const succeeds = change !== null && (total || value === undefined || change(value) !== undefined);
    if (succeeds && !messages[index + 1]?.follows)
      options.push({ index, reads: success, stores: success, spurious: false });
    if (!succeeds || weak) options.push({ index, reads: failure, stores: null, spurious: succeeds });
  }
  const option = choose(threads, before, options);
  const source = messages[option.index];
  const isLatest = option.index === messages.length - 1;
  const old = isLatest ? readMemory(threads, object) : source.value;
  if (old === undefined) throw indeterminate(machine, object.read.place, object.block, object.offset, before.size);
  if (!isLatest && event) event.readsFrom = source.event;
  if (option.spurious || (!isLatest && option.index === oldest && !option.stores)) machine.driver.wasUnfair();
  // A load that is made later can still read the same store, so the search makes it just before its thread's next step.
  // Not so a second that learns nothing, as in a spin loop; nor when it matters to fairness that the store grows old.
  // Nor one that was not tried in every order, or that catching-up.ts relies on being tried by itself.
  const learns = source.time > (thread.view.seen[before.location] ?? 0);
  threads.continues =
    !option.stores &&
    threads.lessons.knows("contended", object.key) &&
    (learns || !threads.wasForced) &&
    threads.lessons.reduces &&
    !machine.executable.settings.monitored &&
    lagAt(threads, thread, before, failure) < LEAST_LAG;
  const history = attempt(threads, thread, before, option, false) as History;
  acquireFrom(threads, source, option.reads as MemoryOrder);
  if (!option.stores) {
    noteAtomicAccess(threads, object, before.size, false);
    const kept = pruned(threads, history);
    if (kept !== before) threads.setHistory(kept);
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
    threads.lessons.require("revisited", object.key);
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

  tries: catchUp,

  /** An early store can still take any later place in modification order, and no load has to read it. */
  storeCommutes: () => true,
};
