/** 7.26.2.1, and `pthread_once`. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { procedureType, requireFunction, requireNonNull } from "../arguments.js";
import type { Call, Continuation, Traits, Transfer } from "../interface.js";
import { isPosix } from "./conventions.js";
import { waitUntilFree } from "./locking.js";

const RUNNING = 0;
const DONE = 1;

export const onceType = (name: string): string => `typedef struct { int __words[2]; } ${name};`;
export const ONCE_INITIALIZER = "{ { 0 } }";

const result = (call: Call): 0 | undefined => (isPosix(call) ? 0 : undefined);

const isFlag = (word: number | undefined): boolean => word === 0 || word === 1;

function leave({ threads }: Call, flag: Pointer): void {
  threads.setWord(flag, RUNNING, 0);
  threads.drop(flag);
  threads.release(flag, RUNNING);
}

const INITIALIZING: Continuation<Pointer> = {
  name: "once",
  step: (_, object) => ({ kind: "release", object }),
  resume: (call, flag) => {
    call.threads.setWord(flag, DONE, 1);
    leave(call, flag);
    return result(call);
  },
};

export function callOnce(call: Call, flag: Pointer, routine: Pointer): 0 | undefined | Transfer {
  const { threads } = call;
  requireNonNull(call, flag, "flag");
  requireFunction(call, routine, "routine");
  const done = threads.word(flag, DONE);
  if (threads.word(flag, RUNNING) !== 0 || !isFlag(done))
    throw undefinedBehaviour("invalid-once-flag", { function: call.name, object: call.describe(flag) });
  threads.acquire(flag, RUNNING);
  if (done) return result(call);
  threads.setWord(flag, RUNNING, 1);
  threads.hold(flag);
  return call.callBack(routine, procedureType(call), [], INITIALIZING, flag);
}

export const CALLS_ONCE: Traits = {
  step: ({ threads }: Call, object: Pointer) =>
    isFlag(threads.peek(object, RUNNING)) ? waitUntilFree(object, RUNNING) : { kind: "acquire", object },
};

/** The flags whose routines this thread is in. */
export const unfinishedFlags = (call: Call): readonly Pointer[] => call.waiting(INITIALIZING);

/** When a thread exits from a routine, it is as if that had never been called. */
export function abandonFlags(call: Call): void {
  for (const flag of unfinishedFlags(call)) leave(call, flag);
}
