/** The `Threading` that library functions are handed. */

import { UNSTAMPED } from "../../memory-model/effective-types.js";
import type { Location } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import { shapeOf } from "../../memory-model/shape.js";
import type { Type } from "../../memory-model/types.js";
import { isCharacter } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import type { Machine } from "../dynamic/machine/machine.js";
import { type Access, accessThroughPointer } from "../dynamic/objects/access.js";
import { isOnCondition } from "../library/concurrent/cancellation.js";
import type { Continuation, Transfer } from "../library/interface.js";
import type { Cancellation, MemoryOrder, ThreadFacts, Threading } from "../library/threading.js";
import { forReport } from "../remark.js";
import { atomicFence, atomicLoad, atomicObject, atomicRead, atomicStore, peekWord } from "./atomics.js";
import { cancellationOf, REQUESTS, requestCancellation } from "./cancellation.js";

import { noteLockChange } from "./effects.js";

import { piecesOf, setHistory } from "./histories.js";
import { identifiedBy, identifierOf } from "./identifiers.js";
import { type AtomicObject, holdersOf, message, samePlace } from "./state.js";
import { noteAtomicAccess } from "./synchronization.js";
import type { Threads } from "./threads.js";
import { threadsOf } from "./threads.js";

/** Stands for the locks that are held for one step: other threads can tell in which order such steps come. */
const LOCKS_OF_CALLS = "locks of calls";

export class Primitives implements Threading {
  private readonly accesses = new WeakMap<Type, [read: Access, write: Access]>();

  constructor(private readonly machine: Machine) {}

  private get threads(): Threads {
    return threadsOf(this.machine);
  }

  get self(): number {
    return this.threads.current;
  }

  get identifier(): number {
    return identifierOf(this.self, this.threads.thread);
  }

  create<State>(
    name: string,
    start: Continuation<State>,
    state: State,
    detached: boolean,
    announce: (identifier: number) => void,
  ): void {
    this.threads.create(name, start, state, detached, announce);
  }

  about(identifier: number): ThreadFacts | undefined {
    return identifiedBy(this.threads.all, identifier);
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

  cancellationOf(thread: number, isPeeking = false): Cancellation {
    if (!isPeeking) this.machine.observer.usesCell(REQUESTS, false, false);
    return cancellationOf(this.threads, thread);
  }

  cancel(thread: number, request: Pointer): void {
    requestCancellation(this.threads, thread, request);
  }

  sleepersOnConditions(): number[] {
    return this.threads.all.flatMap(({ asleepOn, pending }, number) =>
      asleepOn && pending && isOnCondition(pending.name) ? number : [],
    );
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
      // A second one in the same step would find and leave what the first did.
      if (samePlace(threads.lockTouched, object)) return at.offset;
      threads.lockTouched = object;
      const first = { block, offset, size: wordSize };
      if (!threads.history(block, offset)) setHistory(threads, piecesOf(threads, first)[0]);
      noteAtomicAccess(threads, first, true);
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
    const offset = this.touch(object, index, "write");
    if (peekWord(this.threads, object.block, offset) !== value) noteLockChange(this.threads, object);
    memory.storeScalar(object.block, offset, executable.types.int, value, UNSTAMPED);
  }

  release(object: Pointer, index: number): void {
    const { threads, wordSize } = this;
    if (!threads.active) return;
    const word = { block: object.block, offset: object.offset + index * wordSize, size: wordSize };
    const [history] = piecesOf(threads, word);
    const view = threads.releasedByLock().join(history.messages[0].view);
    setHistory(threads, { ...history, messages: [message(0, undefined, view, false, threads.event)] });
  }

  acquire(object: Pointer, index: number): void {
    const { threads } = this;
    const released = threads.history(object.block, object.offset + index * this.wordSize)?.messages[0];
    if (released && this.machine.observer.acquires) threads.acquireByLock(released.view, released.event);
  }

  /** As `Call.lockForStep`. Like any lock operation, it comes after the thread's stores have reached memory. */
  lockForStep(object: Pointer, index: number): void {
    const { threads, machine } = this;
    machine.observer.usesCell(LOCKS_OF_CALLS, true, false);
    threads.drain();
    this.acquire(object, index);
    threads.stepLocks.push({ object, index });
  }

  unlockAfterStep(): void {
    for (const { object, index } of this.threads.stepLocks.splice(0))
      if (this.machine.memory.isAlive(object.block)) this.release(object, index);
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
    if (thread !== this.self) this.machine.driver.hadEffect();
    return true;
  }

  private objectAt(type: Type, pointer: Pointer): AtomicObject {
    let pair = this.accesses.get(type);
    if (!pair) {
      pair = [this.accessFor(type, false), this.accessFor(type, true)];
      this.accesses.set(type, pair);
    }
    return atomicObject(pointer, pair[0], pair[1]);
  }

  /** It must suit a declared type. But compilers take it to alias anything, so it neither heeds nor leaves a stamp. */
  private accessFor(type: Type, writes: boolean): Access {
    const access = accessThroughPointer(this.threads.machine.executable, type, writes, false);
    access.claim = isCharacter(type) ? null : shapeOf(type);
    access.isModelled = access.isVolatile = true;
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

  barrier(): void {
    if (this.threads.active && this.machine.driver.ordersInFull()) this.fence("seq_cst");
  }
}
