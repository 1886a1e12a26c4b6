/** The `Threading` that library functions are handed. */

import type { Block } from "../../memory-model/block.js";
import { UNSTAMPED } from "../../memory-model/effective-types.js";
import type { Location } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import { shapeOf } from "../../memory-model/shape.js";
import { alignmentOf, isCharacter, type Type } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import type { Machine } from "../dynamic/machine/machine.js";
import { Access } from "../dynamic/objects/access.js";
import type { Continuation, Transfer } from "../library/interface.js";
import type { MemoryOrder, ThreadFacts, Threading } from "../library/threading.js";
import { forReport } from "../remark.js";
import { atomicFence, atomicLoad, atomicObject, atomicRead, atomicStore } from "./atomics.js";
import { type AtomicObject, message, samePlace, type Thread } from "./state.js";
import { latestOnly, noteAtomicAccess } from "./synchronization.js";
import type { Threads } from "./threads.js";
import { threadsOf } from "./threads.js";

export class Primitives implements Threading {
  private readonly accesses = new WeakMap<Type, [read: Access, write: Access]>();

  constructor(private readonly machine: Machine) {}

  private get threads(): Threads {
    return threadsOf(this.machine);
  }

  get self(): number {
    return this.threads.current;
  }

  create<State>(
    name: string,
    start: Continuation<State>,
    state: State,
    detached: boolean,
    announce: (thread: number) => void,
  ): void {
    this.threads.create(name, start, state, detached, announce);
  }

  about(thread: number): ThreadFacts | undefined {
    return this.threads.about(thread);
  }

  unwind<State>(next: Continuation<State>, state: State): Transfer {
    return this.threads.unwind(next, state);
  }

  finish(result: Value): Transfer {
    return this.threads.finish(result);
  }

  join(thread: number): Value {
    return this.threads.join(thread);
  }

  detach(thread: number): void {
    this.threads.detach(thread);
  }

  private get wordSize(): number {
    return this.machine.executable.target.int.size;
  }

  /** For races, every access to a lock counts as an atomic write of its first word. */
  private touch(object: Pointer, index: number, verb: "read" | "write"): number {
    const { threads, wordSize } = this;
    const { machine } = threads;
    const at = object.plus(index * wordSize);
    machine.library.check(at, wordSize, verb);
    machine.observer.accessesLock(at.block, at.offset, wordSize, verb === "write");
    if (threads.active) {
      const { block, offset } = object;
      threads.model.settle(threads, block, at.offset, at.offset + wordSize, false);
      const known = threads.history(block, offset);
      const history = known ?? latestOnly(threads, { block, offset }, wordSize);
      if (!known) threads.setHistory(history);
      noteAtomicAccess(threads, history, wordSize, true);
    }
    return at.offset;
  }

  word(object: Pointer, index: number): number | undefined {
    return peekWord(this.threads, object.block, this.touch(object, index, "read"));
  }

  peek(object: Pointer, index: number): number | undefined {
    return peekWord(this.threads, object.block, object.offset + index * this.wordSize);
  }

  setWord(object: Pointer, index: number, value: number): void {
    const { memory, executable } = this.machine;
    memory.storeScalar(object.block, this.touch(object, index, "write"), executable.types.int, value, UNSTAMPED);
  }

  release(object: Pointer, index: number): void {
    const { threads, wordSize } = this;
    if (!threads.active) return;
    const word = { block: object.block, offset: object.offset + index * wordSize };
    const history = latestOnly(threads, word, wordSize);
    const view = threads.releasedByLock().join(history.messages[0].view);
    threads.setHistory({ ...history, messages: [message(0, undefined, view, false, threads.event)] });
  }

  acquire(object: Pointer, index: number): void {
    const { threads } = this;
    const released = threads.history(object.block, object.offset + index * this.wordSize)?.messages[0];
    if (released) threads.acquireByLock(released.view, released.event);
  }

  hold(lock: Pointer, forReading = false): void {
    const { thread, machine } = this.threads;
    thread.held = [...thread.held, { lock, forReading, takenAt: forReport(machine.frame.location) }];
  }

  drop(lock: Pointer): void {
    const { thread } = this.threads;
    const index = thread.held.findLastIndex((held) => samePlace(held.lock, lock));
    if (index >= 0) thread.held = thread.held.toSpliced(index, 1);
  }

  holders(lock: Pointer): { thread: number; location: Location }[] {
    return holdersOf(this.threads.all, lock);
  }

  sleep(object: Pointer): void {
    this.threads.thread.asleepOn = object;
  }

  sleepers(object: Pointer): number[] {
    return this.threads.all.flatMap(({ asleepOn }, number) => (samePlace(asleepOn, object) ? [number] : []));
  }

  wake(thread: number): boolean {
    if (this.threads.all[thread].asleepOn === null) return false;
    this.threads.own(thread).asleepOn = null;
    return true;
  }

  private objectAt(type: Type, pointer: Pointer): AtomicObject {
    let pair = this.accesses.get(type);
    if (!pair) {
      pair = [this.accessFor(type), this.accessFor(type)];
      this.accesses.set(type, pair);
    }
    return atomicObject(pointer, pair[0], pair[1]);
  }

  private accessFor(type: Type): Access {
    const access = new Access(type, 0, null);
    access.isModelled = true;
    access.indirect = true;
    access.alignment = alignmentOf(type);
    access.claim = isCharacter(type) ? null : shapeOf(type);
    return access;
  }

  load(type: Type, object: Pointer, order: MemoryOrder): Value {
    return atomicLoad(this.threads, this.objectAt(type, object), order);
  }

  store(type: Type, object: Pointer, value: Value, order: MemoryOrder): void {
    atomicStore(this.threads, this.objectAt(type, object), value, order);
  }

  update(
    type: Type,
    object: Pointer,
    change: (old: Value) => Value,
    { success, failure, weak, total }: Parameters<Threading["update"]>[3],
  ): { old: Value; stored: boolean } {
    const { old, stored } = atomicRead(this.threads, this.objectAt(type, object), {
      change,
      total: total ?? false,
      success,
      failure,
      weak,
    });
    return { old, stored: stored !== undefined };
  }

  fence(order: MemoryOrder): void {
    atomicFence(this.threads, order);
  }
}

export function holdersOf(threads: readonly Thread[], lock: Pointer): { thread: number; location: Location }[] {
  const holders: { thread: number; location: Location }[] = [];
  for (let thread = 0; thread < threads.length; thread++)
    for (const one of threads[thread].held)
      if (samePlace(one.lock, lock)) holders.push({ thread, location: one.takenAt.value });
  return holders;
}

/** The `int` at an offset, unchecked; undefined when it has no value or is not there. */
export function peekWord({ machine }: Threads, block: Block, offset: number): number | undefined {
  const { int } = machine.executable.types;
  const isThere = offset >= 0 && offset + int.size <= block.size && machine.memory.isAlive(block);
  return isThere ? (machine.memory.loadScalar(block, offset, int, null) as number | undefined) : undefined;
}
