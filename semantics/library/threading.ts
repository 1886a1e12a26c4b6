/**
 * What the thread and atomic functions of the library are built from.
 *
 * While several threads run, each library call is one indivisible step, and threads switch only between steps. A
 * function says through its `step` trait what it synchronizes on and what it waits for. One that waits in the middle,
 * as `cnd_wait` does, goes on in a `Continuation` with a `step` of its own, by way of `Call.proceed`.
 */
import type { Location } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Type } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import type { Continuation, Transfer } from "./interface.js";

/** 7.17.3. `memory_order_consume` is taken as `acquire`. */
export type MemoryOrder = "relaxed" | "acquire" | "release" | "acq_rel" | "seq_cst";

/** The search skips the orders of steps that commute, so a kind must not promise more than holds. */
export type StepKind =
  /** Commutes with every step of every other thread: creating or joining a thread, `thrd_yield`. */
  | "private"
  /** Changes `object`, so it commutes with all but the other steps on that: locking, `sem_wait`, `call_once`. */
  | "acquire"
  /** Can only let an `acquire` of `object` go on: unlocking, `sem_post`. */
  | "release"
  /** As `acquire`, but it does not wait, so its result depends on releases too: `mtx_trylock`, destroying. */
  | "probe"
  /** May matter to any other step: waking from a condition wait, arriving at a barrier, detaching. */
  | "global"
  /** The atomic operations on `object`, and fences. They have an `order`. */
  | "load"
  | "store"
  | "update"
  | "fence";

/** It is computed when the thread arrives at the step, and must change nothing. */
export interface Step {
  readonly kind: StepKind;
  readonly object?: Pointer;
  /** Another object, for which the step is a "release" as well. */
  readonly releases?: Pointer;
  /** For a compare-exchange, an order that it has whether it fails or not. */
  readonly order?: MemoryOrder;
  /** The step waits until this word of `object` is zero, or is not. It stops waiting if the word cannot be read. */
  readonly until?: { readonly word: number; readonly isZero: boolean };
  /** It waits until this thread has finished. */
  readonly joins?: number;
  /** It also waits while the thread is asleep (see `Threading.sleep`), unless it wakes "spuriously" or by "timeout". */
  readonly wakes?: "when woken" | "spuriously" | "timeout";
}

export interface ThreadFacts {
  readonly thread: number;
  readonly state: "running" | "finished" | "joined";
  readonly detached: boolean;
}

/** A point in what one thread does. */
export interface Moment {
  readonly thread: number;
  readonly epoch: number;
}

/** What POSIX keeps of a thread in order to cancel it. */
export interface Cancellation {
  /** A word that the thread which asked has released. */
  readonly request: Pointer | null;
  readonly isEnabled: boolean;
  readonly isAsynchronous: boolean;
  /** The request has ended the thread's sleep. */
  readonly hasWoken: boolean;
}

export interface Threading {
  /** Threads are numbered from 0, which runs `main`. A number may be used again after its thread is joined. */
  readonly self: number;
  /** What the program knows the running thread by. It never names another, even one with the same number. */
  readonly identifier: number;
  /**
   * The new thread resumes `start`. `name` is that of its function, for reports.
   * `announce` is told its identifier, and what that stores happens before the thread starts (7.26.5.1p2).
   */
  create<State>(
    name: string,
    start: Continuation<State>,
    state: State,
    detached: boolean,
    announce: (identifier: number) => void,
  ): void;
  /** Undefined when there never was such a thread. */
  about(identifier: number): ThreadFacts | undefined;
  /** Ends the lifetimes in all the calls of this thread, then resumes `next` at its root. For `thrd_exit`. */
  unwind<State>(next: Continuation<State>, state: State): Transfer;
  /** Ends this thread, from its root. If it was the last, the program exits with status 0 (7.26.5.5p3). */
  finish(result: Value): Transfer;
  /** Synchronizes with the end of a finished thread, and yields its result. */
  join(thread: number): Value;
  detach(thread: number): void;
  /** That of any thread. Unless it `isPeeking`, as a `step` trait is, the step can tell when a request was made. */
  cancellationOf(thread: number, isPeeking?: boolean): Cancellation;
  /** Makes a request of a thread, unless it has one or has ended. */
  cancel(thread: number, request: Pointer): void;
  /** The threads that are asleep in a wait on any condition variable. */
  sleepersOnConditions(): readonly number[];

  /**
   * A lock, or any other such object, is an array of `int` in the program's memory. These accesses race with plain
   * ones but not with each other. A word that is indeterminate reads as undefined; a bad pointer is a fault.
   */
  word(object: Pointer, index: number): number | undefined;
  /** As `word`, but it is no access and never a fault: for `step` traits. */
  peek(object: Pointer, index: number): number | undefined;
  setWord(object: Pointer, index: number, value: number): void;
  /** All releases of a word so far happen before a later acquire of it. A step releases after its last `setWord`. */
  release(object: Pointer, index: number): void;
  acquire(object: Pointer, index: number): void;

  /** Keeps the list of the locks that each thread holds, once for each time. Reports show it. */
  hold(lock: Pointer, forReading?: boolean): void;
  drop(lock: Pointer): void;
  holders(lock: Pointer): readonly { readonly thread: number; readonly location: Location }[];

  /** Puts this thread to sleep on an object, until `wake`. Its next step should have `wakes`. */
  sleep(object: Pointer): void;
  sleepers(object: Pointer): readonly number[];
  /** It also wakes this thread itself, and says whether it had still been asleep. */
  wake(thread: number): boolean;

  /** 7.17.7, on an object of any unqualified `type`. */
  load(type: Type, object: Pointer, order: MemoryOrder): Value;
  store(type: Type, object: Pointer, value: Value, order: MemoryOrder): void;
  /**
   * Reads, and in the same step stores what `change` gives; yields what it read. When `change` gives undefined, nothing
   * is stored and it is a load with order `failure`. `change` may be asked about several values, and must be pure.
   * If `weak`, it may also fail although `change` gave a value. If `total`, `change` always gives one.
   */
  update(
    type: Type,
    object: Pointer,
    change: (old: Value) => Value,
    orders: {
      readonly success: MemoryOrder;
      readonly failure: MemoryOrder;
      readonly weak: boolean;
      readonly total?: true;
    },
  ): { readonly old: Value; readonly stored: boolean };
  fence(order: MemoryOrder): void;
  /** The `seq_cst` fence on one side of a `__sync` builtin. */
  barrier(): void;
}
