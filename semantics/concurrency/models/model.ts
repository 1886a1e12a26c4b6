/** What a memory model decides: which store a load reads, and when a store can be read. */
import type { Block } from "../../../memory-model/block.js";
import type { Value } from "../../../memory-model/values.js";
import type { MemoryOrder } from "../../library/threading.js";
import type { AtomicObject, Pending, Thread } from "../state.js";
import type { Threads } from "../threads.js";

/** A load, or a read-modify-write. */
export interface Reading {
  /** The value to store after reading `old`, or undefined to store nothing. Null for a load. */
  readonly change: ((old: Value) => Value) | null;
  /** Whether `change` always gives a value, and so need not be asked about those that are not read. */
  readonly total: boolean;
  readonly success: MemoryOrder;
  readonly failure: MemoryOrder;
  readonly weak: boolean;
}

export interface Result {
  readonly old: Value;
  /** Undefined when nothing was stored. */
  readonly stored: Value;
}

export interface MemoryModel {
  read(threads: Threads, object: AtomicObject, reading: Reading): Result;
  store(threads: Threads, object: AtomicObject, value: Value, order: MemoryOrder): void;
  fence(threads: Threads, order: MemoryOrder): void;

  /** Whether a step must wait for the thread's stores to reach memory. */
  waitsForStores(thread: Thread, step: Pending): boolean;
  /** The indices of the thread's buffered stores that can reach memory next, and how one does. */
  flushable(thread: Thread): readonly number[];
  flush(threads: Threads, thread: number, index: number): void;
  /** Makes memory hold what a plain access by the running thread must find in some bytes, or forgets them if they `die`. */
  settle(threads: Threads, block: Block, start: number, end: number, die: boolean): void;
}
