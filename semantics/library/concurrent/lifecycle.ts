/** 7.26.5, and POSIX's threads. */

import { Pointer } from "../../../memory-model/pointer.js";
import type { FunctionType, IntegerType } from "../../../memory-model/types.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import { wrap } from "../../arithmetic/index.js";
import { type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import type { ThreadFault } from "../../catalogue/threads.js";
import { unsupported } from "../../diagnostics.js";
import { referencedByParameter, requireFunction, requireNonNull } from "../arguments.js";
import { environmentToInherit, type InheritedEnvironment, inheritEnvironment } from "../fenv.js";
import type { Call, Continuation, Traits, Transfer } from "../interface.js";
import { MASK, maskToInherit } from "../signal/delivery.js";
import type { SignalSet } from "../signal/numbers.js";
import type { Step } from "../threading.js";
import { disableCancellation } from "./cancellation.js";
import { callWithPointer, popHandler } from "./cleanup.js";
import { citing, HAS_THREADS, isPosix, privateStep } from "./conventions.js";
import { DESTRUCTOR_ITERATIONS, hasSpecificValues, takeDestructible } from "./keys.js";
import { abandonFlags, unfinishedFlags } from "./once.js";

export interface Start {
  readonly routine: Pointer;
  readonly argument: Pointer;
  readonly returns: "int" | "void *";
  readonly floating: InheritedEnvironment;
  readonly mask: SignalSet;
}

/** How far the destructors of keys have got. */
interface Ending {
  readonly result: Value;
  readonly round: number;
  readonly key: number;
}

function routineType({ types }: Call, returns: Start["returns"]): FunctionType {
  return { kind: "function", returns: types[returns], parameters: [types["void *"]], variadic: false, qualifiers: 0 };
}

const STARTING: Continuation<Start> = {
  name: "thread start",
  resume: (call, { routine, argument, returns, floating, mask }) => {
    if (mask !== MASK.initial) call.set(MASK, mask);
    inheritEnvironment(call, floating);
    return call.callBack(routine, routineType(call, returns), [argument], RETURNING, null);
  },
};

/** Looking for destructors reads the table of keys, which another thread may change. */
const endingStep = (call: Call): Step => ({ kind: hasSpecificValues(call) ? "global" : "private" });

const RETURNING: Continuation<null> = {
  name: "thread return",
  resultIsOptional: true,
  step: endingStep,
  resume: (call, _, result) => {
    // Any handler that is left belongs to a block that has ended, which this reports.
    popHandler(call);
    disableCancellation(call);
    return end(call, { result, round: 1, key: 0 });
  },
};

const ENDING: Continuation<Ending> = { name: "thread end", step: endingStep, resume: end };

function end(call: Call, { result, round, key }: Ending): Transfer {
  const next = takeDestructible(call, key);
  if (next) return callWithPointer(call, next.destructor, next.value, ENDING, { result, round, key: next.key });
  const isLastRound = key === 0 || round === DESTRUCTOR_ITERATIONS;
  return isLastRound ? call.threads.finish(result) : end(call, { result, round: round + 1, key: 0 });
}

const exitingStep = (call: Call): Step => ({ kind: unfinishedFlags(call).length > 0 ? "global" : "private" });

const EXITING: Continuation<Value> = { name: "thread exit", step: exitingStep, resume: cleanUp };

/** Handlers run while the blocks that pushed them are still alive. */
function cleanUp(call: Call, result: Value): Transfer {
  const handler = popHandler(call);
  if (handler) return callWithPointer(call, handler.routine, handler.argument, EXITING, result);
  abandonFlags(call);
  return call.threads.unwind(ENDING, { result, round: 1, key: 0 });
}

export function misuse(call: Call, fault: ThreadFault, clause?: string): UndefinedBehaviour {
  return undefinedBehaviour("invalid-thread-use", { function: call.name, fault }, citing(call, clause));
}

/** 7.26.5.5. */
export function exitThread(call: Call, result: Value): Transfer {
  if (call.waiting(EXITING).length + call.waiting(ENDING).length > 0) throw misuse(call, { kind: "exiting" });
  disableCancellation(call);
  return cleanUp(call, result);
}

export const EXITS_THREAD: Traits = { step: exitingStep };

/** 7.26.5.1. */
export function createThread(
  call: Call,
  identifier: Pointer,
  routine: Pointer,
  argument: Pointer,
  detached: boolean,
): 0 {
  requireNonNull(call, identifier, "threadPlace");
  requireFunction(call, routine, "startRoutine");
  if (call.processes.hasOthers) throw unsupported("starting a thread while there is another process");
  const start: Start = {
    routine,
    argument,
    returns: isPosix(call) ? "void *" : "int",
    floating: environmentToInherit(call),
    mask: maskToInherit(call),
  };
  call.checkCallback(routine, routineType(call, start.returns), [argument]);
  if (!call.get(HAS_THREADS)) call.set(HAS_THREADS, true);
  call.threads.create(routine.block.origin.name, STARTING, start, detached, (value) =>
    call.store(referencedByParameter(call, 0) as IntegerType, identifier, value),
  );
  return 0;
}

export const STARTS_THREAD: Traits = { step: privateStep, startsThread: true };

export const currentThread = (call: Call): number => call.threads.identifier;
export const equalThreads = (_: Call, first: Integer, second: Integer): number => Number(first === second);

/** The number of a thread that can be joined or detached, or else why it cannot. */
function claimable({ threads }: Call, identifier: Integer): number | ThreadFault {
  const facts = threads.about(Number(identifier));
  if (!facts) return { kind: "no-thread" };
  const { thread, detached, state } = facts;
  if (detached) return { kind: "detached", thread };
  return state === "joined" ? { kind: "joined", thread } : thread;
}

function joinable(call: Call, identifier: Integer): number | ThreadFault {
  const { self, identifier: own } = call.threads;
  return identifier === own ? { kind: "self", thread: self } : claimable(call, identifier);
}

/** 7.26.5.6. A thread of one family may be joined by the function of the other; glibc then casts the result. */
export function joinThread(call: Call, identifier: Integer, place: Pointer): 0 {
  const thread = joinable(call, identifier);
  if (typeof thread !== "number") throw misuse(call, thread, "7.26.5.6p2");
  const result = call.threads.join(thread) as Pointer | Integer | undefined;
  if (place.isNull) return 0;
  if (result === undefined) throw undefinedBehaviour("missing-return-value", { kind: "thread", thread });
  const { int, "void *": pointer } = call.types;
  if (isPosix(call))
    call.store(
      pointer,
      place,
      result instanceof Pointer ? result : call.pointerAt(wrap(result, 8 * pointer.size, false)),
    );
  else call.store(int, place, result instanceof Pointer ? wrap(call.addressOf(result), int.width, true) : result);
  return 0;
}

export const JOINS_THREAD: Traits = {
  step: (call: Call, identifier: Integer) => {
    const joins = joinable(call, identifier);
    return typeof joins === "number" ? { kind: "private", joins } : { kind: "global" };
  },
};

/** 7.26.5.3. */
export function detachThread(call: Call, identifier: Integer): 0 {
  const thread = claimable(call, identifier);
  if (typeof thread !== "number") throw misuse(call, thread, "7.26.5.3p2");
  call.threads.detach(thread);
  return 0;
}

export const DETACHES_THREAD: Traits = { step: () => ({ kind: "global" }) };
