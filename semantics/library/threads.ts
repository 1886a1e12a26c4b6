/** 7.26: <threads.h>. */
import type { Pointer } from "../../memory-model/pointer.js";
import { invalidArgument } from "./arguments.js";
import { broadcast, CONDITION, destroyCondition, ON_CONDITION, signal, wait } from "./concurrent/conditions.js";
import { PRIVATE, RESULTS, stepOn } from "./concurrent/conventions.js";
import { createKey, DESTRUCTOR_ITERATIONS, deleteKey, getSpecific, setSpecific } from "./concurrent/keys.js";
import * as lifecycle from "./concurrent/lifecycle.js";
import { destroyMutex, LOCK_MUTEX, MUTEX, MUTEX_TYPES, UNTIMED, unlockMutex } from "./concurrent/mutexes.js";
import { initialize, objectType } from "./concurrent/objects.js";
import { CALLS_ONCE, callOnce, ONCE_INITIALIZER, onceType } from "./concurrent/once.js";
import { READS_ONLY } from "./features.js";
import { type Call, define, type Header } from "./interface.js";
import { IS_MULTI_THREADED } from "./signal/index.js";
import { sleepForDuration } from "./time/index.js";

const MUTEX_FLAGS = { mtx_plain: 0, mtx_recursive: 1, mtx_timed: 2 } as const;

/** 7.26.4.2. */
function initializeMutex(call: Call, mutex: Pointer, flags: number): number {
  const { mtx_recursive, mtx_timed } = MUTEX_FLAGS;
  if (flags & ~(mtx_recursive | mtx_timed))
    throw invalidArgument(call, { kind: "mutex-type", value: flags }, "7.26.4.2p2");
  const type = flags & mtx_recursive ? MUTEX_TYPES.RECURSIVE : MUTEX_TYPES.DEFAULT;
  return initialize(call, MUTEX, mutex, flags & mtx_timed ? type : type + UNTIMED);
}

function create(call: Call, identifier: Pointer, routine: Pointer, argument: Pointer): number {
  if (!call.get(IS_MULTI_THREADED)) call.set(IS_MULTI_THREADED, true);
  return lifecycle.createThread(call, identifier, routine, argument, false);
}

const enumeration = (constants: Readonly<Record<string, number>>): string =>
  `enum { ${Object.entries(constants).map(([name, value]) => `${name} = ${value}`)} };`;

export const THREADS_H: Header = {
  name: "threads.h",
  get text(): string {
    return `#include <bits/timespec.h>
#if __STDC_VERSION__ <= 201710L
#define thread_local _Thread_local
#endif
#define ONCE_FLAG_INIT ${ONCE_INITIALIZER}
#define TSS_DTOR_ITERATIONS ${DESTRUCTOR_ITERATIONS}
typedef unsigned long thrd_t;
typedef unsigned tss_t;
typedef int (*thrd_start_t)(void *);
typedef void (*tss_dtor_t)(void *);
${objectType("mtx_t", "mutex")}
${objectType("cnd_t", "condition")}
${onceType("once_flag")}
${enumeration(MUTEX_FLAGS)}
${enumeration(RESULTS)}
`;
  },
  functions: [
    define("void call_once(once_flag *, void (*)(void))", callOnce, CALLS_ONCE),

    define(
      "int cnd_init(cnd_t *)",
      (call: Call, condition: Pointer) => initialize(call, CONDITION, condition),
      ON_CONDITION,
    ),
    define(
      "void cnd_destroy(cnd_t *)",
      (call: Call, condition: Pointer) => void destroyCondition(call, condition),
      ON_CONDITION,
    ),
    define("int cnd_signal(cnd_t *)", signal, ON_CONDITION),
    define("int cnd_broadcast(cnd_t *)", broadcast, ON_CONDITION),
    define("int cnd_wait(cnd_t *, mtx_t *)", wait, ON_CONDITION),
    define("int cnd_timedwait(cnd_t *, mtx_t *, const struct timespec *)", wait, ON_CONDITION),

    define("int mtx_init(mtx_t *, int)", initializeMutex, stepOn("acquire")),
    define(
      "void mtx_destroy(mtx_t *)",
      (call: Call, mutex: Pointer) => void destroyMutex(call, mutex),
      stepOn("probe"),
    ),
    LOCK_MUTEX.waits("int mtx_lock(mtx_t *)"),
    LOCK_MUTEX.tries("int mtx_trylock(mtx_t *)"),
    LOCK_MUTEX.timed("int mtx_timedlock(mtx_t *, const struct timespec *)"),
    define("int mtx_unlock(mtx_t *)", unlockMutex, stepOn("release")),

    define("int thrd_create(thrd_t *, thrd_start_t, void *)", create, lifecycle.STARTS_THREAD),
    define("thrd_t thrd_current(void)", lifecycle.currentThread, PRIVATE),
    define("int thrd_equal(thrd_t, thrd_t)", lifecycle.equalThreads, READS_ONLY),
    define("int thrd_detach(thrd_t)", lifecycle.detachThread, lifecycle.DETACHES_THREAD),
    define("int thrd_join(thrd_t, int *)", lifecycle.joinThread, lifecycle.JOINS_THREAD),
    define("void thrd_exit(int)", lifecycle.exitThread, lifecycle.EXITS_THREAD),
    define(
      "int thrd_sleep(const struct timespec *, struct timespec *)",
      (call: Call, duration: Pointer, left: Pointer) => sleepForDuration(call, duration, left) ?? -2,
    ),
    define("void thrd_yield(void)", () => undefined, PRIVATE),

    define("int tss_create(tss_t *, tss_dtor_t)", createKey),
    define("void tss_delete(tss_t)", (call: Call, key: number) => void deleteKey(call, key)),
    define("void *tss_get(tss_t)", getSpecific),
    define("int tss_set(tss_t, void *)", setSpecific),
  ],
};
