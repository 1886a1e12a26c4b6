/** POSIX's <semaphore.h>: the unnamed semaphores. */
import type { Pointer } from "../../memory-model/pointer.js";
import { fits } from "../arithmetic/index.js";
import { requireNonNull } from "./arguments.js";
import { failure, stepOn } from "./concurrent/conventions.js";
import { lockingFunctions } from "./concurrent/locking.js";
import { destroy, initialize, objectType, type Primitive, requireUsable, wordOf } from "./concurrent/objects.js";
import { type Call, define, type Header } from "./interface.js";

const SEMAPHORE: Primitive = { kind: "semaphore", misuse: "invalid-semaphore-use" };

const VALUE = 1;
/** Whether the value is zero. */
const EMPTY = 2;

function countOf(call: Call, semaphore: Pointer): number {
  requireUsable(call, SEMAPHORE, semaphore);
  return wordOf(call, SEMAPHORE, semaphore, VALUE);
}

function setCount({ threads }: Call, semaphore: Pointer, value: number): void {
  threads.setWord(semaphore, VALUE, value);
  threads.setWord(semaphore, EMPTY, Number(value === 0));
}

function create(call: Call, semaphore: Pointer, _shared: number, value: number): number {
  if (!fits(value, call.types.int)) return failure(call, "EINVAL");
  return initialize(call, SEMAPHORE, semaphore, value, Number(value === 0));
}

const DECREMENT = lockingFunctions({
  name: "semaphore",
  busy: EMPTY,
  refusal: "EAGAIN",
  attempt: (call, semaphore) => {
    const value = countOf(call, semaphore);
    if (value === 0) return null;
    call.threads.acquire(semaphore, VALUE);
    setCount(call, semaphore, value - 1);
    return 0;
  },
});

function post(call: Call, semaphore: Pointer): number {
  const value = countOf(call, semaphore) + 1;
  if (!fits(value, call.types.int)) return failure(call, "EOVERFLOW");
  setCount(call, semaphore, value);
  call.threads.release(semaphore, VALUE);
  return 0;
}

function getValue(call: Call, semaphore: Pointer, to: Pointer): number {
  requireNonNull(call, to, "resultPlace");
  call.store(call.types.int, to, countOf(call, semaphore));
  return 0;
}

export const SEMAPHORE_H: Header = {
  name: "semaphore.h",
  text: `#include <sys/types.h>
#include <bits/struct_timespec.h>
${objectType("sem_t", "semaphore")}
#define SEM_FAILED ((sem_t *)0)
#define SEM_VALUE_MAX __INT_MAX__
sem_t *sem_open(const char *, int, ...);
int sem_close(sem_t *);
int sem_unlink(const char *);
`,
  functions: [
    define("int sem_init(sem_t *, int, unsigned)", create, stepOn("acquire")),
    define(
      "int sem_destroy(sem_t *)",
      (call: Call, semaphore: Pointer) => destroy(call, SEMAPHORE, semaphore),
      stepOn("probe"),
    ),
    DECREMENT.waits("int sem_wait(sem_t *)"),
    DECREMENT.tries("int sem_trywait(sem_t *)"),
    DECREMENT.timed("int sem_timedwait(sem_t *, const struct timespec *)"),
    // It is no mere release: a wait that could go on without this post is ordered after it only if it comes second.
    define("int sem_post(sem_t *)", post, stepOn("acquire")),
    define("int sem_getvalue(sem_t *, int *)", getValue, stepOn("probe")),
  ],
};
