/**
 * The one way by which a shortcut, or anything else outside the definition, hears of an execution.
 *
 * The rules tell the observer what they do, and ask it a few questions. This class is the observer of the definition:
 * it ignores what it is told, and its answers are what C means. One that answers otherwise must know that no outcome
 * is lost; see interpreter/reduction/.
 */

import type { Block } from "../../../memory-model/block.js";
import type { Value } from "../../../memory-model/values.js";
import type { Fault } from "../../catalogue/index.js";
import type { SharedAccess } from "../../concurrency/races.js";
import type { ThreadMove } from "../../concurrency/scheduler.js";
import type { AtomicOperation, BufferedStore, History, Message, Pending } from "../../concurrency/state.js";
import type { MemoryOrder } from "../../library/threading.js";
import type { Operation } from "../code/operation.js";
import type { Instruction } from "../code/routine.js";
import type { Touch } from "../expressions/sequencing.js";
import type { Cause } from "./configuration.js";
import type { Move } from "./driver.js";
import type { Machine } from "./machine.js";
export class Observer {
  /** Hears which machine it observes, before the first step. */
  attach(_machine: Machine): void {}
  /** What it keeps of an execution travels with the configuration, and must not change once it is published. */
  publish(): unknown {
    return null;
  }
  load(_observed: unknown): void {}
  ends(_cause: Cause): void {}
  /** A fault has been allowed, or listed and passed. */
  wentOnFrom(_fault: Fault): void {}

  // Objects

  /** An access has passed its checks, and is about to be made. Those to constants are not told. */
  accesses(_block: Block, _offset: number, _size: number, _writes: boolean): void {}
  /** The same for a word of a lock or the like, which only the library looks at. */
  accessesLock(_block: Block, _offset: number, _size: number, _writes: boolean): void {}
  /** A rule relies on a block being alive, or `ends` its lifetime. */
  usesBlock(_block: Block, _ends: boolean): void {}
  /** The bytes of a pointer to a block are read as numbers, which relies on its being alive. */
  readsAddress(_block: Block): void {}
  /** An address is turned into a pointer to the live block that has it, or to `NOWHERE` if none has. */
  findsByAddress(_block: Block): void {}
  /** Two blocks cannot be adjacent, which they might have been before addresses were given out. */
  keptApartByAddress(): void {}
  /** A block dies next to another. Only one that is made from now on can take its place. */
  leavesNeighbour(): void {}
  /** From now on, the accesses to a block are recorded for a restricted pointer. */
  promiseBegins(_target: Block): void {}
  allocated(_block: Block): void {}
  /** A cell of the library, or an output. */
  usesCell(_name: string, _writes: boolean, _perThread: boolean): void {}
  /** What a cell is to hold, when the library sets it. */
  contentToKeep<Content>(_name: string, _old: Content, content: Content): Content {
    return content;
  }

  // Full expressions

  /** Whether an operation's access must be checked against 6.5p2, and its call told to `callBegins`. */
  tracks(_operation: Operation): boolean {
    return true;
  }
  /** One of several moves that may be made without trying the others; null to choose among them all. */
  moveToMake(_moves: readonly Move[]): Move | null {
    return null;
  }
  /** A tracked access has yielded `value`. The frame has the earlier ones of its full expression. */
  touched(_touch: Touch, _value: Value): void {}
  /** That access has turned out to be unsequenced with the one of this earlier operation. */
  unsequenced(_earlier: Operation): void {}
  /** Each of these four speaks of the running frame's operation. An engine that takes instructions whole gives no operands. */
  callBegins(_operands?: readonly Value[]): void {}
  callEnds(_result: Value): void {}
  expressionEnds(): void {}
  /** A jump leaves the operation unfinished. */
  abandons(): void {}
  /** Another process is to run, so all that is under way in this one may have any effect, or never finish. */
  leavesProcess(): void {}

  // Threads

  /** Whether other threads may run before an instruction. It adds no behaviour, but keeps a loop from shutting them out. */
  preempts(_instruction: Instruction): boolean {
    return false;
  }
  /** The running thread has stopped before a step. */
  arrives(_step: Pending): void {}
  /** The index of a move that may be taken without trying the others; -1 to choose among them all. */
  threadToMove(_moves: readonly ThreadMove[], _ordinary: number): number {
    return -1;
  }
  /** A move is about to be taken, which `wasChosen` among them all or was the observer's own. */
  takes(_move: ThreadMove, _wasChosen: boolean): void {}
  /** The thread that waited at this step is now the running one. */
  resumes(_step: Pending): void {}
  /** These two speak of what the running thread has done to another. */
  created(_thread: number): void {}
  joined(_thread: number): void {}
  /** The running thread is about to end. The last one goes on to exit the program. */
  threadEnds(_isLast: boolean): void {}
  /** Whether the present step acquires what was released to its object. */
  get acquires(): boolean {
    return true;
  }
  /** Two things have been found unordered. Whether that may be only because some step did not acquire. */
  mayBeOrdered(): boolean {
    return false;
  }
  /** Whether it has itself done all that `checkForRace` would. */
  checksForRace(_access: SharedAccess): boolean {
    return false;
  }

  // Memory models

  /** False promises that no fence will come, so that what only a fence would use need not be kept. */
  get mayFence(): boolean {
    return true;
  }
  performs(_operation: AtomicOperation): void {}
  /** A load with this order, which stores nothing, is about to read this message. */
  loads(_history: History, _message: Message, _order: MemoryOrder): void {}
  /** The history to keep in place of one that has been read, or has had a message `added`. */
  historyToKeep(history: History, _added: Message | null): History {
    return history;
  }
  /** The bytes of an atomic access have been accessed as an object of another size. */
  objectsOverlap(): void {}
  /** The entry to add to the running thread's buffer for a store. */
  entryToBuffer(store: BufferedStore): BufferedStore {
    return store;
  }
  /** A buffered store is about to reach memory. */
  flushes(): void {}
}
