/** POSIX's cleanup handlers. The macros open and close a block, whose variable shows whether it was left early. */

import type { Location } from "../../../memory-model/location.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { forReport, type Remark } from "../../remark.js";
import { procedureType, requireFunction } from "../arguments.js";
import { type Call, type Cell, type Continuation, define, type LibraryFunction, type Transfer } from "../interface.js";

interface Handler {
  readonly scope: Pointer;
  readonly routine: Pointer;
  readonly argument: Pointer;
  readonly location: Remark<Location>;
}

const HANDLERS: Cell<readonly Handler[]> = { name: "cleanup handlers", initial: [], perThread: true };

const POPPED: Continuation<null> = { name: "cleanup handler", resume: () => undefined };

export const CLEANUP_MACROS = `#define pthread_cleanup_push(routine, argument) \\
  do { char __scope; __pthread_cleanup_push(&__scope, (routine), (argument)); do {
#define pthread_cleanup_pop(execute) ; } while (0); __pthread_cleanup_pop(execute); } while (0)`;

function abandoned({ location }: Handler): unknown {
  const fault = { kind: "handler-abandoned", pushed: location.value } as const;
  return undefinedBehaviour("invalid-thread-use", { function: "pthread_cleanup_push", fault }, { clause: "7.1.4p1" });
}

/** Removes this thread's latest handler. */
export function popHandler(call: Call): Handler | undefined {
  const handlers = call.get(HANDLERS);
  const handler = handlers.at(-1);
  if (!handler) return undefined;
  if (!call.isAlive(handler.scope.block)) throw abandoned(handler);
  call.set(HANDLERS, handlers.length > 1 ? handlers.slice(0, -1) : HANDLERS.initial);
  return handler;
}

/** Calls a cleanup handler, or the destructor of a key. */
export function callWithPointer<State>(
  call: Call,
  routine: Pointer,
  argument: Pointer,
  next: Continuation<State>,
  state: State,
): Transfer {
  return call.callBack(routine, procedureType(call, call.types["void *"]), [argument], next, state);
}

function push(call: Call, scope: Pointer, routine: Pointer, argument: Pointer): undefined {
  requireFunction(call, routine, "handler");
  call.set(HANDLERS, [...call.get(HANDLERS), { scope, routine, argument, location: forReport(call.location) }]);
}

function pop(call: Call, execute: number): undefined | Transfer {
  const handler = popHandler(call);
  return handler && execute !== 0 ? callWithPointer(call, handler.routine, handler.argument, POPPED, null) : undefined;
}

export const CLEANUP_FUNCTIONS: readonly LibraryFunction[] = [
  define("void __pthread_cleanup_push(char *, void (*)(void *), void *)", push),
  define("void __pthread_cleanup_pop(int)", pop),
];
