import type { Block } from "../../memory-model/block.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Type } from "../../memory-model/types.js";
import { isScalar, sizeOf } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import { type Access, load, store } from "../dynamic/objects/access.js";
import type { MemoryOrder } from "../library/threading.js";
import { noteChange } from "./effects.js";
import type { Reading, Result } from "./models/model.js";
import type { AtomicObject } from "./state.js";
import { sameValue } from "./state.js";
import { failsSpuriously } from "./synchronization.js";
import type { Threads } from "./threads.js";

export function atomicObject(pointer: Pointer, read: Access, write: Access): AtomicObject {
  return { pointer, read, write, block: pointer.block, offset: pointer.offset + read.offset, size: read.size };
}

/** 7.17.7.2, 7.17.7.4, 7.17.7.5: a load, or a read-modify-write. */
export function atomicRead(threads: Threads, object: AtomicObject, reading: Reading): Result {
  const { machine, event } = threads;
  if (!threads.active) {
    const old = load(machine, object.read, object.pointer);
    const wanted = reading.change?.(old);
    const stored = wanted !== undefined && reading.weak && failsSpuriously(threads) ? undefined : wanted;
    if (stored !== undefined) store(machine, object.write, object.pointer, stored);
    return { old, stored };
  }
  machine.observer.performs({ kind: "read", object, reading });
  const result = threads.model.read(threads, object, reading);
  if (result.stored !== undefined && !sameValue(result.old, result.stored)) noteChange(threads, object.block);
  if (event)
    event.deed = { kind: reading.change ? "exchanges" : "loads", object, old: result.old, stored: result.stored };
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
  threads.machine.observer.performs({ kind: "store", object, order });
  if (threads.event) threads.event.deed = { kind: "stores", object, value };
  if (!sameValue(peek(threads, object.block, object.offset, object.read.type), value))
    noteChange(threads, object.block);
  threads.model.store(threads, object, value, order);
}

export function atomicFence(threads: Threads, order: MemoryOrder): void {
  if (!threads.active) return;
  threads.machine.observer.performs({ kind: "fence", order });
  if (threads.event?.deed.kind === "step") threads.event.deed = { kind: "fence", order };
  threads.model.fence(threads, order);
}

/** The value that memory has at an offset, unchecked; undefined when it has none or is not there. */
export function peek({ machine: { memory } }: Threads, block: Block, offset: number, type: Type): Value {
  const isThere = offset >= 0 && offset + sizeOf(type) <= block.size && memory.isAlive(block);
  if (!isThere) return undefined;
  return isScalar(type) ? memory.loadScalar(block, offset, type, null) : memory.load(block, offset, sizeOf(type));
}

export function peekWord(threads: Threads, block: Block, offset: number): number | undefined {
  return peek(threads, block, offset, threads.machine.executable.types.int) as number | undefined;
}
