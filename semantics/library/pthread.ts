/** POSIX's <pthread.h>, without robust mutexes. */
import type { Pointer } from "../../memory-model/pointer.js";
import { ATTRIBUTE_FUNCTIONS, attribute, attributeTypes, STACK_MIN } from "./concurrent/attributes.js";
import {
  DESTROYS_BARRIER,
  destroyBarrier,
  initializeBarrier,
  SERIAL_THREAD,
  waitAtBarrier,
} from "./concurrent/barriers.js";
import { cancel, settingCancellation } from "./concurrent/cancellation.js";
import { CLEANUP_FUNCTIONS, CLEANUP_MACROS } from "./concurrent/cleanup.js";
import { broadcast, CONDITION, destroyCondition, ON_CONDITION, signal, wait } from "./concurrent/conditions.js";
import { PRIVATE, stepOn } from "./concurrent/conventions.js";
import { createKey, DESTRUCTOR_ITERATIONS, deleteKey, getSpecific, KEYS_MAX, setSpecific } from "./concurrent/keys.js";
import * as lifecycle from "./concurrent/lifecycle.js";
import {
  destroyMutex,
  LOCK_MUTEX,
  LOCK_SPIN_LOCK,
  MUTEX,
  MUTEX_TYPES,
  SPIN_LOCK,
  unlock,
  unlockMutex,
} from "./concurrent/mutexes.js";
import { destroy, initialize, objectType, type Primitive, staticInitializer } from "./concurrent/objects.js";
import { CALLS_ONCE, callOnce, ONCE_INITIALIZER, onceType } from "./concurrent/once.js";
import { LOCK_TO_READ, LOCK_TO_WRITE, READ_WRITE_LOCK, unlockReadWriteLock } from "./concurrent/read-write-locks.js";
import { GNU, READS_ONLY } from "./features.js";
import { header, macros } from "./header-text.js";
import { type Call, define, type Header, type Meaning } from "./interface.js";

const CONSTANTS = {
  PTHREAD_CREATE_JOINABLE: 0,
  PTHREAD_CREATE_DETACHED: 1,
  PTHREAD_SCOPE_SYSTEM: 0,
  PTHREAD_SCOPE_PROCESS: 1,
  PTHREAD_INHERIT_SCHED: 0,
  PTHREAD_EXPLICIT_SCHED: 1,
  PTHREAD_PROCESS_PRIVATE: 0,
  PTHREAD_PROCESS_SHARED: 1,
  PTHREAD_PRIO_NONE: 0,
  PTHREAD_PRIO_INHERIT: 1,
  PTHREAD_PRIO_PROTECT: 2,
  PTHREAD_MUTEX_DEFAULT: MUTEX_TYPES.DEFAULT,
  PTHREAD_MUTEX_NORMAL: MUTEX_TYPES.NORMAL,
  PTHREAD_MUTEX_RECURSIVE: MUTEX_TYPES.RECURSIVE,
  PTHREAD_MUTEX_RECURSIVE_NP: MUTEX_TYPES.RECURSIVE,
  PTHREAD_MUTEX_ERRORCHECK: MUTEX_TYPES.ERRORCHECK,
  PTHREAD_MUTEX_ERRORCHECK_NP: MUTEX_TYPES.ERRORCHECK,
  PTHREAD_MUTEX_TIMED_NP: MUTEX_TYPES.DEFAULT,
  PTHREAD_MUTEX_ADAPTIVE_NP: MUTEX_TYPES.NORMAL,
  PTHREAD_MUTEX_STALLED: 0,
  PTHREAD_MUTEX_ROBUST: 1,
  PTHREAD_CANCEL_ENABLE: 0,
  PTHREAD_CANCEL_DISABLE: 1,
  PTHREAD_CANCEL_DEFERRED: 0,
  PTHREAD_CANCEL_ASYNCHRONOUS: 1,
  PTHREAD_STACK_MIN: STACK_MIN,
  PTHREAD_KEYS_MAX: KEYS_MAX,
  PTHREAD_DESTRUCTOR_ITERATIONS: DESTRUCTOR_ITERATIONS,
};

function create(call: Call, identifier: Pointer, attributes: Pointer, routine: Pointer, argument: Pointer): number {
  const detached = attribute(call, attributes, "detachstate") === CONSTANTS.PTHREAD_CREATE_DETACHED;
  return lifecycle.createThread(call, identifier, routine, argument, detached);
}

/** `setting` is the attribute that the object keeps, in the word after its mark. */
function initializing(primitive: Primitive, setting: string): Meaning {
  return (call: Call, object: Pointer, attributes: Pointer) =>
    initialize(call, primitive, object, attribute(call, attributes, setting));
}

function initializeReadWriteLock(call: Call, lock: Pointer, attributes: Pointer): number {
  attribute(call, attributes, "pshared");
  return initialize(call, READ_WRITE_LOCK, lock);
}

function initializeBarrierWith(call: Call, barrier: Pointer, attributes: Pointer, count: number): number {
  attribute(call, attributes, "pshared");
  return initializeBarrier(call, barrier, count);
}

const initializeSpinLock = (call: Call, lock: Pointer): number => initialize(call, SPIN_LOCK, lock);
const unlockSpinLock = (call: Call, lock: Pointer): number => unlock(call, SPIN_LOCK, lock);

function destroying(primitive: Primitive): Meaning {
  return (call: Call, object: Pointer) => destroy(call, primitive, object);
}

export const PTHREAD_TYPES_H = header(
  "bits/pthread_types.h",
  () => `#include <bits/size_t.h>
typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
${objectType("pthread_mutex_t", "mutex")}
${objectType("pthread_cond_t", "condition")}
${objectType("pthread_rwlock_t", "rwlock")}
${objectType("pthread_barrier_t", "barrier")}
${objectType("pthread_spinlock_t", "spinlock")}
${onceType("pthread_once_t")}
${attributeTypes()}`,
);

export const PTHREAD_H: Header = {
  name: "pthread.h",
  get text(): string {
    return `#include <sched.h>
#include <bits/timespec.h>
#include <bits/pthread_types.h>
${macros(CONSTANTS)}
#define PTHREAD_BARRIER_SERIAL_THREAD (${SERIAL_THREAD})
#define PTHREAD_CANCELED ((void *)-1)
#define PTHREAD_ONCE_INIT ${ONCE_INITIALIZER}
#define PTHREAD_MUTEX_INITIALIZER ${staticInitializer()}
#define PTHREAD_COND_INITIALIZER ${staticInitializer()}
#define PTHREAD_RWLOCK_INITIALIZER ${staticInitializer()}
#ifdef _GNU_SOURCE
#define PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP ${staticInitializer(MUTEX_TYPES.RECURSIVE)}
#define PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP ${staticInitializer(MUTEX_TYPES.ERRORCHECK)}
#define PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP ${staticInitializer(MUTEX_TYPES.NORMAL)}
#endif
${CLEANUP_MACROS}
`;
  },
  functions: [
    define(
      "int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *)",
      create,
      lifecycle.STARTS_THREAD,
    ),
    define("pthread_t pthread_self(void)", lifecycle.currentThread, PRIVATE),
    define("int pthread_equal(pthread_t, pthread_t)", lifecycle.equalThreads, READS_ONLY),
    define("int pthread_detach(pthread_t)", lifecycle.detachThread, lifecycle.DETACHES_THREAD),
    define("int pthread_join(pthread_t, void **)", lifecycle.joinThread, lifecycle.JOINS_THREAD),
    define("void pthread_exit(void *)", lifecycle.exitThread, lifecycle.EXITS_THREAD),
    define("int pthread_cancel(pthread_t)", cancel, { step: () => ({ kind: "global" }) }),
    define("int pthread_setcancelstate(int, int *)", settingCancellation("isEnabled", CONSTANTS.PTHREAD_CANCEL_ENABLE)),
    define(
      "int pthread_setcanceltype(int, int *)",
      settingCancellation("isAsynchronous", CONSTANTS.PTHREAD_CANCEL_ASYNCHRONOUS),
    ),
    define("void pthread_testcancel(void)", () => undefined),
    define("int pthread_yield(void)", () => 0, { ...PRIVATE, ...GNU }),
    define("int pthread_once(pthread_once_t *, void (*)(void))", callOnce, CALLS_ONCE),

    define(
      "int pthread_mutex_init(pthread_mutex_t *, const pthread_mutexattr_t *)",
      initializing(MUTEX, "type"),
      stepOn("acquire"),
    ),
    define("int pthread_mutex_destroy(pthread_mutex_t *)", destroyMutex, stepOn("probe")),
    LOCK_MUTEX.waits("int pthread_mutex_lock(pthread_mutex_t *)"),
    LOCK_MUTEX.tries("int pthread_mutex_trylock(pthread_mutex_t *)"),
    LOCK_MUTEX.timed("int pthread_mutex_timedlock(pthread_mutex_t *, const struct timespec *)"),
    define("int pthread_mutex_unlock(pthread_mutex_t *)", unlockMutex, stepOn("release")),

    define(
      "int pthread_cond_init(pthread_cond_t *, const pthread_condattr_t *)",
      initializing(CONDITION, "clock"),
      ON_CONDITION,
    ),
    define("int pthread_cond_destroy(pthread_cond_t *)", destroyCondition, ON_CONDITION),
    define("int pthread_cond_signal(pthread_cond_t *)", signal, ON_CONDITION),
    define("int pthread_cond_broadcast(pthread_cond_t *)", broadcast, ON_CONDITION),
    define("int pthread_cond_wait(pthread_cond_t *, pthread_mutex_t *)", wait, ON_CONDITION),
    define(
      "int pthread_cond_timedwait(pthread_cond_t *, pthread_mutex_t *, const struct timespec *)",
      wait,
      ON_CONDITION,
    ),

    define(
      "int pthread_rwlock_init(pthread_rwlock_t *, const pthread_rwlockattr_t *)",
      initializeReadWriteLock,
      stepOn("acquire"),
    ),
    define("int pthread_rwlock_destroy(pthread_rwlock_t *)", destroying(READ_WRITE_LOCK), stepOn("probe")),
    LOCK_TO_READ.waits("int pthread_rwlock_rdlock(pthread_rwlock_t *)"),
    LOCK_TO_READ.tries("int pthread_rwlock_tryrdlock(pthread_rwlock_t *)"),
    LOCK_TO_READ.timed("int pthread_rwlock_timedrdlock(pthread_rwlock_t *, const struct timespec *)"),
    LOCK_TO_WRITE.waits("int pthread_rwlock_wrlock(pthread_rwlock_t *)"),
    LOCK_TO_WRITE.tries("int pthread_rwlock_trywrlock(pthread_rwlock_t *)"),
    LOCK_TO_WRITE.timed("int pthread_rwlock_timedwrlock(pthread_rwlock_t *, const struct timespec *)"),
    define("int pthread_rwlock_unlock(pthread_rwlock_t *)", unlockReadWriteLock, stepOn("release")),

    define(
      "int pthread_barrier_init(pthread_barrier_t *, const pthread_barrierattr_t *, unsigned)",
      initializeBarrierWith,
      stepOn("global"),
    ),
    define("int pthread_barrier_destroy(pthread_barrier_t *)", destroyBarrier, DESTROYS_BARRIER),
    define("int pthread_barrier_wait(pthread_barrier_t *)", waitAtBarrier, stepOn("global")),

    define("int pthread_spin_init(pthread_spinlock_t *, int)", initializeSpinLock, stepOn("acquire")),
    define("int pthread_spin_destroy(pthread_spinlock_t *)", destroying(SPIN_LOCK), stepOn("probe")),
    LOCK_SPIN_LOCK.waits("int pthread_spin_lock(pthread_spinlock_t *)"),
    LOCK_SPIN_LOCK.tries("int pthread_spin_trylock(pthread_spinlock_t *)"),
    define("int pthread_spin_unlock(pthread_spinlock_t *)", unlockSpinLock, stepOn("release")),

    define("int pthread_key_create(pthread_key_t *, void (*)(void *))", createKey),
    define("int pthread_key_delete(pthread_key_t)", deleteKey),
    define("void *pthread_getspecific(pthread_key_t)", getSpecific),
    define("int pthread_setspecific(pthread_key_t, const void *)", setSpecific),

    ...CLEANUP_FUNCTIONS,
    ...ATTRIBUTE_FUNCTIONS,
  ],
};
