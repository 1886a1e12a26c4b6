/** Sequential consistency: a load reads the latest store, and a store is seen by all at once. */
import type { Value } from "../../../memory-model/values.js";
import { load, store } from "../../dynamic/objects/access.js";
import type { MemoryOrder } from "../../library/threading.js";
import { type AtomicObject, type Message, message } from "../state.js";
import { acquireFrom, failsSpuriously, fence, latestOnly, noteAtomicAccess, releaseInto } from "../synchronization.js";
import type { Threads } from "../threads.js";
import type { MemoryModel } from "./model.js";

function storeLatest(
  threads: Threads,
  object: AtomicObject,
  value: Value,
  order: MemoryOrder,
  source: Message | null,
): void {
  store(threads.machine, object.write, object.pointer, value);
  noteAtomicAccess(threads, object, object.write.size, true);
  const history = latestOnly(threads, object, object.write.size);
  const { view, heads } = releaseInto(threads, history, order, source);
  threads.setHistory({ ...history, heads, messages: [message(0, undefined, view, false, threads.event)] });
}

export const SC: MemoryModel = {
  read(threads, object, { change, success, failure, weak }) {
    const old = load(threads.machine, object.read, object.pointer);
    const wanted = change?.(old);
    const stored = wanted !== undefined && weak && failsSpuriously(threads) ? undefined : wanted;
    const history = latestOnly(threads, object, object.read.size);
    const [source] = history.messages;
    acquireFrom(threads, source, stored === undefined ? failure : success);
    if (stored !== undefined) storeLatest(threads, object, stored, success, source);
    else {
      noteAtomicAccess(threads, object, object.read.size, false);
      if (threads.history(object.block, object.offset) !== history) threads.setHistory(history);
    }
    return { old, stored };
  },
  store: (threads, object, value, order) => storeLatest(threads, object, value, order, null),
  fence: (threads, order) => fence(threads, order),
  waitsForStores: () => false,
  flushable: () => [],
  flush: () => {
    throw new Error("no store is buffered under sequential consistency");
  },
  settle: () => {},
};
