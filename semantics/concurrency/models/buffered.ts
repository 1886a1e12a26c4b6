import type { Block } from "../../../memory-model/block.js";
import type { FloatingType, IntegerType } from "../../../memory-model/types.js";
import type { Bytes } from "../../../memory-model/values.js";
import type { Machine } from "../../dynamic/machine/machine.js";
import type { Access } from "../../dynamic/objects/access.js";
import { checkStore, replaceValue } from "../../dynamic/objects/access.js";
import { piecesOf, setHistory } from "../histories.js";
import { type AtomicObject, type BufferedStore, message, type Thread } from "../state.js";
import { acquireFrom, noteAtomicAccess, releaseInto, releases } from "../synchronization.js";
import type { Threads } from "../threads.js";
import { View } from "../views.js";
import type { MemoryModel } from "./model.js";
import { SC } from "./sc.js";

const overlaps = ({ target }: BufferedStore, block: AtomicObject["block"], start: number, end: number): boolean =>
  target.block === block && target.offset < end && start < target.offset + target.write.size;

/** Whether the value that one access stores is the very value that the other would load from its bytes. */
function areHeldAlike({ type: one, size }: Access, { type: other, size: otherSize }: Access): boolean {
  if (size !== otherSize || one.kind !== other.kind) return false;
  if (one.kind === "floating") return one.format === (other as FloatingType).format;
  return (
    one.kind !== "integer" ||
    (one.signed === (other as IntegerType).signed && one.width === (other as IntegerType).width)
  );
}

function flush(threads: Threads, number: number, index: number): void {
  const thread = threads.own(number);
  const { target, value, view, event } = thread.buffer[index];
  thread.buffer = thread.buffer
    .toSpliced(index, 1)
    .map((store, at) => (at === 0 ? { ...store, ordered: false } : store));
  thread.barrier &&= thread.buffer.length > 0;
  threads.machine.observer.flushes();
  replaceValue(threads.machine, target.write, target.block, target.offset, value);
  const messages = [message(0, undefined, view, false, event)];
  for (const piece of piecesOf(threads, target)) setHistory(threads, { ...piece, messages });
}

/** The bytes of a block as the running thread sees them, with the stores that are still in its buffer. */
export function withOwnStores(machine: Machine, block: Block): Bytes {
  const { memory, threads } = machine;
  const inMemory = memory.load(block, 0, block.size);
  const own = threads?.thread.buffer.filter(({ target }) => target.block === block) ?? [];
  if (own.length === 0) return inMemory;
  for (const { target, value } of own) replaceValue(machine, target.write, block, target.offset, value);
  const seen = memory.load(block, 0, block.size);
  memory.store(block, 0, inMemory);
  return seen;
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
      const own = threads.thread.buffer.findLast((store) => overlaps(store, block, offset, offset + read.size));
      if (own?.target.offset === offset && areHeldAlike(own.target.write, read)) {
        acquireFrom(threads, own, reading.failure);
        noteAtomicAccess(threads, object, false);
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
      const { thread, machine } = threads;
      if (order === "seq_cst") return SC.store(threads, object, value, order);
      checkStore(machine, object.write, object.pointer);
      noteAtomicAccess(threads, object, true);
      let view = View.EMPTY;
      for (const piece of piecesOf(threads, object)) {
        const released = releaseInto(threads, piece, order, null);
        setHistory(threads, { ...piece, heads: released.heads });
        view = view.join(released.view);
      }
      const ordered = thread.buffer.length > 0 && (inOrder || thread.barrier || releases(order));
      const entry = machine.observer.entryToBuffer({ target: object, value, view, ordered, event: threads.event });
      thread.buffer = [...thread.buffer, entry];
      thread.barrier = false;
    },

    fence(threads, order) {
      SC.fence(threads, order);
      if (releases(order) && !inOrder) threads.thread.barrier = threads.thread.buffer.length > 0;
    },

    waitsForStores({ buffer }, { kind, order }) {
      if (buffer.length === 0 || kind === "load" || kind === "call" || kind === "pause") return false;
      return kind === "store" || kind === "fence" ? order === "seq_cst" : true;
    },
    flushable,
    flush,
    settle,
  };
}
