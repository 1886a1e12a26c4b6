/** Misuse of threads, locks and atomic operations, in C11 (7.17, 7.26) and in POSIX. */
import type { Location, Note } from "../../memory-model/location.js";
import { kind } from "./kind.js";
import { type Faulty, type InFunction, noteAt } from "./library/wording.js";

export const PRIMITIVES = {
  mutex: "mutex",
  spinlock: "spin lock",
  condition: "condition variable",
  rwlock: "read-write lock",
  barrier: "barrier",
  semaphore: "semaphore",
};

const STATES = {
  uninitialized: "is not initialized",
  destroyed: "was destroyed",
  copied: "is a copy, or was overwritten",
  overwritten: "was overwritten",
  locked: "is locked",
  "not-held": "is not locked by this thread",
  relocked: "is not recursive, and this thread has locked it already",
  untimed: "was not created with `mtx_timed`",
};

export type PrimitiveKind = keyof typeof PRIMITIVES;
export type PrimitiveFault = keyof typeof STATES | { readonly sleeper: number; readonly withOtherMutex: boolean };

interface PrimitiveMisuse extends Faulty<PrimitiveFault> {
  readonly primitive: PrimitiveKind;
  readonly object: string;
  readonly holders: readonly { readonly thread: number; readonly location: Location }[];
}

export type ThreadFault =
  | { readonly kind: "no-thread" | "exiting" }
  | { readonly kind: "detached" | "joined" | "self"; readonly thread: number }
  | { readonly kind: "handler-abandoned"; readonly pushed: Location };

export type OrderFault =
  | { readonly kind: "unknown"; readonly value: number }
  | { readonly kind: "forbidden"; readonly use: "load" | "store" | "failure"; readonly order: string }
  | { readonly kind: "stronger-on-failure"; readonly failure: string; readonly success: string };

function invalidCall(facts: InFunction, problem: string): string {
  return `invalid call of \`${facts.function}\`: ${problem}`;
}

function primitiveMessage(facts: PrimitiveMisuse): string {
  const { fault } = facts;
  const state =
    typeof fault === "string"
      ? STATES[fault]
      : `is being waited on by thread ${fault.sleeper}${fault.withOtherMutex ? " with another mutex" : ""}`;
  return invalidCall(facts, `the ${PRIMITIVES[facts.primitive]} in ${facts.object} ${state}`);
}

function holderNotes({ holders }: PrimitiveMisuse): Note[] {
  return holders.map(({ thread, location }) => ({ message: `thread ${thread} locks it here`, location }));
}

function describeThreadFault(fault: ThreadFault): string {
  switch (fault.kind) {
    case "no-thread":
      return "its argument identifies no thread";
    case "exiting":
      return "it is called by a destructor or handler of a thread that is exiting";
    case "detached":
      return `thread ${fault.thread} is detached`;
    case "joined":
      return `thread ${fault.thread} has been joined already`;
    case "self":
      return `thread ${fault.thread} would wait for itself`;
    case "handler-abandoned":
      return "its block was left without `pthread_cleanup_pop`";
  }
}

function describeOrderFault(fault: OrderFault): string {
  switch (fault.kind) {
    case "unknown":
      return `${fault.value} is not a memory order`;
    case "forbidden":
      return `a ${fault.use === "failure" ? "comparison that fails" : fault.use} cannot have the order \`${fault.order}\``;
    case "stronger-on-failure":
      return `the order on failure, \`${fault.failure}\`, is stronger than \`${fault.success}\``;
  }
}

export const THREADS = {
  "invalid-mutex-use": kind({
    clause: "7.26.4.6p2",
    annex: [],
    message: primitiveMessage,
    notes: holderNotes,
    explanation:
      "A mutex or spin lock works only at the place where it was initialized, and only until it is destroyed. It is " +
      "unlocked by the thread that locked it, and locked again by that thread only if it is recursive. Libraries " +
      "check none of this: the thread hangs, or two threads are let in at once.",
    fix: "Initialize it once, share it by pointer, and pair each lock with one unlock in the same thread.",
  }),
  "invalid-condition-use": kind({
    clause: "7.26.3.2p2",
    annex: [],
    message: primitiveMessage,
    notes: holderNotes,
    explanation:
      "A condition variable keeps the queue of the threads that wait on it. It must be initialized, may not be copied, " +
      "and may not be destroyed while a thread waits. All who wait at one time must give the same mutex.",
    fix: "Keep each condition variable with one mutex, and wake all who wait before destroying it.",
  }),
  "invalid-rwlock-use": kind({
    clause: "7.1.4p1",
    annex: [],
    message: primitiveMessage,
    notes: holderNotes,
    explanation:
      "POSIX defines a read-write lock only between its initialization and its destruction, and not for a copy. " +
      "Unlocking one that the thread does not hold corrupts its count of readers.",
    fix: "Initialize it once, share it by pointer, and pair each lock with one unlock in the same thread.",
  }),
  "invalid-barrier-use": kind({
    clause: "7.1.4p1",
    annex: [],
    message: primitiveMessage,
    notes: holderNotes,
    explanation:
      "POSIX defines a barrier only between its initialization and its destruction, and not for a copy. Destroying or " +
      "initializing one at which a thread waits loses that thread.",
    fix: "Call `pthread_barrier_init` before the threads start, and destroy the barrier after its last round.",
  }),
  "invalid-semaphore-use": kind({
    clause: "7.1.4p1",
    annex: [],
    message: primitiveMessage,
    notes: holderNotes,
    explanation:
      "POSIX defines a semaphore only between `sem_init` and `sem_destroy`, and not for a copy. It has no static " +
      "initializer, and may not be destroyed while a thread waits on it.",
    fix: "Call `sem_init` before the threads start, and `sem_destroy` after they have finished with it.",
  }),
  "invalid-once-flag": kind({
    clause: "7.1.4p1",
    annex: [],
    message: (facts: InFunction & { object: string }) =>
      invalidCall(facts, `the flag in ${facts.object} is not initialized`),
    explanation:
      "The flag records whether the routine has run. With arbitrary bytes in it, the routine is skipped or the caller " +
      "waits for ever.",
    fix: "Make the flag static, and initialize it with `ONCE_FLAG_INIT` or `PTHREAD_ONCE_INIT`.",
  }),
  "invalid-thread-use": kind({
    clause: "7.26.5.6p2",
    annex: [],
    message: (facts: Faulty<ThreadFault>) => invalidCall(facts, describeThreadFault(facts.fault)),
    notes: ({ fault }) =>
      fault.kind === "handler-abandoned" ? noteAt(fault.pushed, "the handler is pushed here") : [],
    explanation:
      "A thread is joined by another or detached, and only once: after that its identifier may stand for a new thread, " +
      "or for freed storage. It exits only once too, and leaves the block of a cleanup handler only by popping it.",
    fix: "Give each thread one owner, which either joins it or detaches it.",
  }),
  "invalid-key-use": kind({
    clause: "7.1.4p1",
    annex: [],
    message: (facts: InFunction & { deleted: boolean }) =>
      invalidCall(facts, `the key was ${facts.deleted ? "deleted" : "never created"}`),
    explanation:
      "A key of thread-specific storage is an index into a table of the library's. One that was never created, or was " +
      "deleted, may select the values of some other part of the program.",
    fix: "Create the key before any thread uses it, as with `call_once`, and delete it after the last use.",
  }),
  "invalid-attributes-use": kind({
    clause: "7.1.4p1",
    annex: [],
    message: (facts: InFunction & { object: string; fault: "destroyed" | "uninitialized" }) =>
      invalidCall(facts, `the attributes object in ${facts.object} ${STATES[facts.fault]}`),
    explanation:
      "POSIX gives an attributes object its defaults in its `_init` function. Before that, and after its `_destroy` " +
      "function, it may ask for anything, such as a detached thread or a stack at an arbitrary address.",
    fix: "Call the object's `_init` function first, or pass a null pointer for the defaults.",
  }),
  "invalid-memory-order": kind({
    clause: "7.17.7.1p2",
    annex: [],
    risk: "low",
    message: (facts: Faulty<OrderFault>) => invalidCall(facts, describeOrderFault(facts.fault)),
    explanation:
      "A load cannot release and a store cannot acquire. A compare-exchange that fails is a load, and may not ask for " +
      "more than one that succeeds. GCC uses `seq_cst` instead, but Clang may drop the whole operation.",
    fix: "Use `acquire` for loads, `release` for stores, and `acq_rel` only for read-modify-write operations.",
    whenAllowed: "The order is `seq_cst`, as in GCC.",
  }),
  "signal-in-threaded-program": kind({
    clause: "7.14.1.1p7",
    annex: [135],
    risk: "low",
    message: () => "`signal` is called in a program that has started a thread with `thrd_create`",
    explanation:
      "ISO C does not say which thread a handler belongs to or runs in, so it leaves `signal` undefined once there are " +
      "several. POSIX does define it, so a program that uses only `pthread_create` is not reported.",
    fix: "Install handlers before the first thread starts, or use POSIX threads.",
    whenAllowed: "The handler serves every thread, as in POSIX.",
  }),
};
