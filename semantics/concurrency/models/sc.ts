/** Sequential consistency: a load reads the latest store, and a store is seen by all at once. */

import type { Value } from "../../../memory-model/values.js";
import { load, store } from "../../dynamic/objects/access.js";
import type { MemoryOrder } from "../../library/threading.js";
import { lastOf, piecesOf, setHistory } from "../histories.js";
import { type AtomicObject, message } from "../state.js";
import { acquireFrom, failsSpuriously, fence, noteAtomicAccess, releaseInto } from "../synchronization.js";
import type { Threads } from "../threads.js";
import type { MemoryModel } from "./model.js";

/** A read-modify-write `continues` the release sequences that it reads from. */
function storeLatest(
  threads: Threads,
  object: AtomicObject,
  value: Value,
  order: MemoryOrder,
  continues: boolean,
): void {
  store(threads.machine, object.write, object.pointer, value);
  noteAtomicAccess(threads, object, true);
  for (const piece of piecesOf(threads, object)) {
    const { view, heads } = releaseInto(threads, piece, order, continues ? lastOf(piece) : null);
    setHistory(threads, { ...piece, heads, messages: [message(0, undefined, view, false, threads.event)] });
  }
}

export const SC: MemoryModel = {
  read(threads, object, { change, success, failure, weak }) {
    const old = load(threads.machine, object.read, object.pointer);
    const wanted = change?.(old);
    const stored = wanted !== undefined && weak && failsSpuriously(threads) ? undefined : wanted;
    const pieces = piecesOf(threads, object);
    for (const piece of pieces) acquireFrom(threads, lastOf(piece), stored === undefined ? failure : success);
    if (stored !== undefined) storeLatest(threads, object, stored, success, true);
    else {
      noteAtomicAccess(threads, object, false);
      for (const piece of pieces) if (threads.history(piece.block, piece.offset) !== piece) setHistory(threads, piece);
    }
    return { old, stored };
  },
  store: (threads, object, value, order) => storeLatest(threads, object, value, order, false),
  fence: (threads, order) => fence(threads, order),
  waitsForStores: () => false,
  flushable: () => [],
  flush: () => {
    throw new Error("no store is buffered under sequential consistency");
  },
  settle: () => {},
};
