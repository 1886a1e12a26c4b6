/**
 * Machines with store buffers, after Owens, Sarkar and Sewell, "A Better x86 Memory Model: x86-TSO" (2009). A store
 * waits in its thread's buffer, where only that thread's loads find it, and reaches memory in a step of its own.
 */
import { unsupported } from "../../diagnostics.js";
import { type AtomicObject, type BufferedStore, message, significantStores, type Thread } from "../state.js";
import {
  acquireFrom,
  checkStorable,
  latestOnly,
  noteAtomicAccess,
  releaseInto,
  releases,
  writeMemory,
} from "../synchronization.js";
import type { Threads } from "../threads.js";
import { join } from "../views.js";
import { sameValue } from "./forgetting.js";
import type { MemoryModel } from "./model.js";
import { SC } from "./sc.js";

/** A thread that makes different stores for ever without a fence has no finite set of states. */
const LONGEST_BUFFER = 64;

const overlaps = ({ target }: BufferedStore, block: AtomicObject["block"], start: number, end: number): boolean =>
  target.block === block && target.offset < end && start < target.offset + target.write.size;

function flush(threads: Threads, number: number, index: number): void {
  const thread = threads.own(number);
  const { target, value, view, event } = thread.buffer[index];
  thread.buffer = thread.buffer
    .toSpliced(index, 1)
    .map((store, at) => (at === 0 ? { ...store, ordered: false } : store));
  thread.barrier &&= thread.buffer.length > 0;
  writeMemory(threads, target, value);
  threads.setHistory({
    ...latestOnly(threads, target, target.write.size),
    messages: [message(0, undefined, view, false, event)],
  });
}

/** `inOrder` says that all of a thread's stores reach memory in order; otherwise only those to one object do. */
export function bufferedModel(inOrder: boolean): MemoryModel {
  const flushable = ({ buffer }: Thread): number[] => {
    const indices: number[] = [];
    for (let index = 0; index < buffer.length && (index === 0 || !buffer[index].ordered); index++) {
      const { block, offset, write } = buffer[index].target;
      if (!buffer.slice(0, index).some((earlier) => overlaps(earlier, block, offset, offset + write.size)))
        indices.push(index);
    }
    return indices;
  };

  const settle: MemoryModel["settle"] = (threads, block, start, end, die) => {
    const { current } = threads;
    while (threads.all[current].buffer.some((store) => overlaps(store, block, start, end))) flush(threads, current, 0);
    if (!die) return;
    threads.all.forEach(({ buffer }, number) => {
      if (buffer.some((store) => store.target.block === block))
        threads.own(number).buffer = buffer.filter((store) => store.target.block !== block);
    });
  };

  return {
    read(threads, object, reading) {
      const { block, offset, read } = object;
      if (reading.change) threads.lessons.noteWriter(object.key, threads.current);
      const own = threads.thread.buffer.findLast((store) => overlaps(store, block, offset, offset + read.size));
      if (own?.target.offset === offset && own.target.write.form === read.form && own.target.write.size === read.size) {
        acquireFrom(threads, own, reading.failure);
        noteAtomicAccess(threads, object, read.size, false);
        return { old: own.value, stored: undefined };
      }
      if (own) settle(threads, block, offset, offset + read.size, false);
      const missed = threads.all.some(({ buffer }) =>
        buffer.some((store) => overlaps(store, block, offset, offset + read.size)),
      );
      if (missed && threads.event) threads.event.readsFrom = threads.history(block, offset)?.messages[0].event ?? null;
      return SC.read(threads, object, reading);
    },

    store(threads, object, value, order) {
      const { thread, lessons, machine } = threads;
      lessons.noteWriter(object.key, threads.current);
      if (order === "seq_cst") return SC.store(threads, object, value, order);
      if (machine.driver.forks && significantStores(thread.buffer).length >= LONGEST_BUFFER)
        throw unsupported(`more than ${LONGEST_BUFFER} stores waiting in one thread's buffer; try --model sc`);
      checkStorable(threads, object, value);
      noteAtomicAccess(threads, object, object.write.size, true);
      const history = latestOnly(threads, object, object.write.size);
      const { view, heads } = releaseInto(threads, history, order, null);
      threads.setHistory({ ...history, heads });
      const ordered = thread.buffer.length > 0 && (inOrder || thread.barrier || releases(order));
      const last = thread.buffer.at(-1);
      const repeats =
        last?.target.block === object.block &&
        last.target.offset === object.offset &&
        last.target.write.size === object.write.size &&
        sameValue(last.value, value) &&
        join(last.view.clock, view.clock) === last.view.clock &&
        join(view.clock, last.view.clock) === view.clock &&
        !lessons.knows("cowritten", object.key) &&
        !lessons.knows("everything");
      thread.buffer = [...thread.buffer, { target: object, value, view, ordered, repeats, event: threads.event }];
      thread.barrier = false;
    },

    fence(threads, order) {
      SC.fence(threads, order);
      if (releases(order) && !inOrder) threads.thread.barrier = threads.thread.buffer.length > 0;
    },

    tries: SC.tries,
    storeCommutes: (order) => order !== "seq_cst",
    waitsForStores({ buffer }, { kind, order }) {
      if (buffer.length === 0 || kind === "load" || kind === "call" || kind === "pause") return false;
      return kind === "store" || kind === "fence" ? order === "seq_cst" : true;
    },
    flushable,
    flush,
    settle,
  };
}
