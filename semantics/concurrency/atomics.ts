/** 7.17.7: atomic operations. Among threads the memory model runs them; for a thread alone they are plain accesses. */
import { NOWHERE } from "../../memory-model/block.js";
import { Pointer } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import { describeBytes, describePointee } from "../catalogue/descriptions.js";
import { type Access, load, store } from "../dynamic/objects/access.js";
import type { MemoryOrder } from "../library/threading.js";
import { keyOf } from "./lessons.js";
import type { Reading, Result } from "./models/model.js";
import type { AtomicObject } from "./state.js";
import { failsSpuriously } from "./synchronization.js";
import type { Threads } from "./threads.js";

export function atomicObject(pointer: Pointer, read: Access, write: Access): AtomicObject {
  const at = read.offset === 0 ? pointer : pointer.plus(read.offset);
  return { pointer, read, write, block: pointer.block, offset: at.offset, key: keyOf(at) };
}

function show(value: Value): string {
  if (!(value instanceof Pointer)) return typeof value === "object" ? "a value" : String(value);
  return value.isNull
    ? "null"
    : value.block === NOWHERE
      ? `0x${value.address.toString(16)}`
      : `a pointer to ${describePointee(value)}`;
}

function nameOf({ block, offset, read }: AtomicObject): string {
  return describeBytes(block, offset, read.size);
}

export function atomicRead(threads: Threads, object: AtomicObject, reading: Reading): Result {
  const { machine, event } = threads;
  if (!threads.active) {
    const old = load(machine, object.read, object.pointer);
    const wanted = reading.change?.(old);
    const stored = wanted !== undefined && reading.weak && failsSpuriously(threads) ? undefined : wanted;
    if (stored !== undefined) store(machine, object.write, object.pointer, stored);
    return { old, stored };
  }
  if (reading.success !== "seq_cst" || reading.failure !== "seq_cst") threads.lessons.sawWeakOrder = true;
  const result = threads.model.read(threads, object, reading);
  const { old, stored } = result;
  const fails = reading.change ? ", and fails to exchange it" : "";
  if (event)
    event.action = () =>
      stored === undefined
        ? `loads ${show(old)} from ${nameOf(object)}${fails}`
        : `changes ${nameOf(object)} from ${show(old)} to ${show(stored)}`;
  return result;
}

export function atomicLoad(threads: Threads, object: AtomicObject, order: MemoryOrder): Value {
  return atomicRead(threads, object, { change: null, total: false, success: order, failure: order, weak: false }).old;
}

export function atomicStore(threads: Threads, object: AtomicObject, value: Value, order: MemoryOrder): void {
  if (!threads.active) {
    store(threads.machine, object.write, object.pointer, value);
    return;
  }
  if (order !== "seq_cst") threads.lessons.sawWeakOrder = true;
  if (threads.event) threads.event.action = () => describeStore(object, value);
  threads.model.store(threads, object, value, order);
}

export function describeStore(object: AtomicObject, value: Value): string {
  return `stores ${show(value)} to ${nameOf(object)}`;
}

export function atomicFence(threads: Threads, order: MemoryOrder): void {
  if (!threads.active) return;
  if (threads.event) threads.event.action = () => `makes a \`${order}\` fence`;
  threads.model.fence(threads, order);
}
