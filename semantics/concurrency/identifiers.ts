/**
 * 7.26.5.1p2: the identifiers of threads. A number is used again once its thread is joined, but an identifier that the
 * program has kept never names another thread: it is made of the number and a generation.
 *
 * Generations come in short runs. At the end of one, the next is the first of which the program holds no identifier
 * any more, so that an endless loop which starts and joins threads comes back to a state.
 */
import { itemsOf } from "../../memory-model/list.js";
import { Pointer } from "../../memory-model/pointer.js";
import { Bytes } from "../../memory-model/values.js";
import type { Frame } from "../dynamic/machine/frame.js";
import { localsInScope } from "../dynamic/statements/scopes.js";
import type { ThreadFacts } from "../library/threading.js";
import type { Thread } from "./state.js";
import type { Threads } from "./threads.js";

export const MOST_THREADS = 1024;
const RUN = 4;

/** It is never 0. */
export function identifierOf(number: number, { generation }: Thread): number {
  return 1 + number + MOST_THREADS * generation;
}

export function identifiedBy(all: readonly Thread[], identifier: number): ThreadFacts | undefined {
  const thread = (identifier - 1) % MOST_THREADS;
  if (!all[thread]) return undefined;
  const { state, detached } = all[thread];
  if (identifierOf(thread, all[thread]) === identifier) return { thread, state, detached };
  return thread > 0 ? { thread, state: "joined", detached: false } : undefined;
}

/** For a thread that is about to be given this number. */
export function nextGeneration(threads: Threads, number: number): number {
  const next = (threads.all[number]?.generation ?? -1) + 1;
  if (next === 0 || next % RUN !== 0) return next;
  const held = new Set<number>();
  visitIntegers(threads, (integer) => {
    if ((integer - 1) % MOST_THREADS === number) held.add(Math.floor((integer - 1) / MOST_THREADS / RUN));
  });
  let run = 0;
  while (held.has(run)) run++;
  return RUN * run;
}

/** Every number in the program's variables, objects and library cells that could be an identifier. */
function visitIntegers(threads: Threads, visit: (integer: number) => void): void {
  const { memory, library, executable, frame: running } = threads.machine;
  const pending: unknown[] = [[...library.cells.values()]];
  for (const block of memory.liveBlocks()) if (block.size >= 4) pending.push(memory.load(block, 0, block.size));
  for (const { messages } of threads.histories()) pending.push(messages.map(({ value }) => value));
  threads.all.forEach((thread, number) => {
    pending.push(
      thread.result,
      [...thread.cells.values()],
      thread.buffer.map(({ value }) => value),
    );
    const top = number === threads.current ? running : thread.frame;
    for (let frame: Frame | null = top; frame && thread.state === "running"; frame = frame.caller) {
      const { slots, progress, result, waiting, belongings } = frame;
      pending.push(localsInScope(frame).map(({ slot }) => slots[slot]));
      pending.push(
        progress?.values,
        result,
        itemsOf(waiting).map(({ state }) => state),
      );
      pending.push(belongings.variadic?.values.map(({ value }) => value));
    }
  });
  while (pending.length > 0) {
    const item = pending.pop();
    if (typeof item === "number") visit(item);
    else if (item instanceof Pointer) pending.push(item.address);
    else if (item instanceof Bytes) {
      const words = new DataView(item.data.buffer, item.data.byteOffset, item.length);
      for (let at = 0; at + 4 <= item.length; at++) visit(words.getUint32(at, executable.target.endian === "little"));
      for (const pointer of item.pointers ?? []) pending.push(pointer?.address);
    } else if (Array.isArray(item) || item?.constructor === Object)
      for (const part of Object.values(item)) pending.push(part);
  }
}
