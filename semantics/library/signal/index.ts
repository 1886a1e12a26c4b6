/** 7.14: <signal.h>, with POSIX's actions and masks. */

import { NOWHERE } from "../../../memory-model/block.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { FunctionType, PointerType } from "../../../memory-model/types.js";
import { wrap } from "../../arithmetic/index.js";
import { tolerate } from "../../catalogue/index.js";
import { unsupported } from "../../diagnostics.js";
import { forReport } from "../../remark.js";
import { referencedByParameter, requireFunction, requireNonNull } from "../arguments.js";
import { HAS_THREADS } from "../concurrent/conventions.js";
import { errorNumber, setErrno } from "../errno.js";
import { DEFAULT, EXTENDED, followsBsd, POSIX, XOPEN_OR_DEFAULT } from "../features.js";
import { constants, header, including, macros } from "../header-text.js";
import { type Call, type Cell, define, type Transfer } from "../interface.js";
import { systemPragma } from "../operating-system.js";
import { signalOthers } from "../processes/table.js";
import { Refusal, refusable } from "../refusal.js";
import { loadMember, memberAt, storeMembers } from "../structures.js";
import {
  ACTION_FLAGS,
  type Action,
  actionOf,
  deliverSignals,
  generate,
  handledAsInIso,
  IGNORE,
  interruption,
  isBlocked,
  isCaught,
  MASK,
  PENDING,
  SOURCES,
  setAction,
  setPending,
} from "./delivery.js";
import { waitForEver } from "./endless-wait.js";
import type { SignalSet } from "./numbers.js";
import {
  CATCHABLE,
  contains,
  EVERY_SIGNAL,
  isSignal,
  loadSet,
  nameOf,
  SIGNALS,
  SIGRTMAX,
  SIGRTMIN,
  SIGSET_SIZE,
  setOf,
  storeSet,
} from "./numbers.js";
import { awaitSignal, blocking, sleepUntilAlarm, type Wait } from "./waiting.js";

/** Whether `thrd_create` has been called. */
export const IS_MULTI_THREADED: Cell<boolean> = { name: "multi-threaded", initial: false };

const WAYS = { SIG_BLOCK: 0, SIG_UNBLOCK: 1, SIG_SETMASK: 2 };

const isCatchable = (signal: number): boolean => isSignal(signal) && contains(CATCHABLE, signal);

function requireHandler(call: Call, handler: Pointer): void {
  const isSpecial = handler.block === NOWHERE && (handler.isNull || handler.address === IGNORE);
  if (!isSpecial) requireFunction(call, handler, "handler", "7.14.1.1p2");
}

/** 7.14.1.1. glibc resets the handler in the strict ISO dialects, and otherwise blocks the signal instead. */
function install(call: Call, signal: number, handler: Pointer): Pointer {
  if (call.get(IS_MULTI_THREADED)) tolerate(call, "signal-in-threaded-program", {});
  requireHandler(call, handler);
  if (!isCatchable(signal)) {
    setErrno(call, "EINVAL");
    return Pointer.withoutProvenance(wrap(-1, 8 * call.target.pointer.size, false));
  }
  const previous = actionOf(call, signal).handler;
  const { SA_RESTART, SA_RESETHAND, SA_NODEFER } = ACTION_FLAGS;
  const manner = followsBsd(call)
    ? { mask: setOf(signal), flags: SA_RESTART }
    : { mask: 0n, flags: SA_RESETHAND | SA_NODEFER };
  setAction(call, signal, { handler, ...manner, isPosix: false });
  return previous;
}

/** 7.14.2.1. */
function raise(call: Call, signal: number): number | Transfer {
  const running = handledAsInIso(call);
  if (running !== undefined) tolerate(call, "raise-in-signal-handler", { signal: nameOf(running) });
  if (signal === 0) return 0;
  if (!isSignal(signal)) throw new Refusal("EINVAL");
  generate(call, signal, "thread");
  return deliverSignals(call, { result: 0 });
}

function kill(call: Call, process: number, signal: number): number | Transfer {
  if (signal !== 0 && !isSignal(signal)) throw new Refusal("EINVAL");
  if (!signalOthers(call, process, signal) || signal === 0) return 0;
  if (call.get(HAS_THREADS) && (isCaught(call, signal) || isBlocked(call, signal)))
    throw unsupported("sending a signal that any of several threads may take");
  generate(call, signal, "user");
  return deliverSignals(call, { result: 0 });
}

/** The handler is the first member, a union of two pointers. */
function loadAction(call: Call, from: Pointer): Action {
  const type = referencedByParameter(call, 1);
  const handler = call.load(call.types["void *"], from) as Pointer;
  requireHandler(call, handler);
  const flags = loadMember(call, type, from, "sa_flags") as number;
  const action = {
    handler,
    mask: loadSet(call, from.plus(memberAt(type, "sa_mask").offset)) & CATCHABLE,
    flags,
    isPosix: true,
  };
  if ((flags & ACTION_FLAGS.SA_SIGINFO) === 0) return action;
  const { referenced } = memberAt(type, "handlers.informed").type as PointerType;
  return { ...action, signature: forReport(referenced as FunctionType) };
}

function sigaction(call: Call, signal: number, wanted: Pointer, old: Pointer): 0 {
  const action = wanted.isNull ? null : loadAction(call, wanted);
  if (!(action ? isCatchable(signal) : isSignal(signal))) throw new Refusal("EINVAL");
  if (!old.isNull) {
    const type = referencedByParameter(call, 2);
    const { handler, mask, flags } = actionOf(call, signal);
    call.store(call.types["void *"], old, handler);
    storeSet(call, old.plus(memberAt(type, "sa_mask").offset), mask);
    storeMembers(call, type, old, {
      sa_flags: wrap(flags, call.types.int.width, true),
      sa_restorer: Pointer.withoutProvenance(0),
    });
  }
  if (action) setAction(call, signal, action);
  return 0;
}

function changeSet(adds: boolean): (call: Call, set: Pointer, signal: number) => 0 {
  return (call, set, signal) => {
    const old = loadSet(call, set);
    if (!isSignal(signal)) throw new Refusal("EINVAL");
    return storeSet(call, set, adds ? old | setOf(signal) : old & ~setOf(signal));
  };
}

function sigismember(call: Call, set: Pointer, signal: number): number {
  const members = loadSet(call, set);
  if (signal < 1 || signal > SIGRTMAX) throw new Refusal("EINVAL");
  return Number(contains(members, signal));
}

/** Null if `way` is not one. */
function changeMask(call: Call, way: number, wanted: Pointer, old: Pointer): number | Transfer | null {
  const mask = call.get(MASK);
  if (!wanted.isNull) {
    const set = loadSet(call, wanted) & CATCHABLE;
    if (!Object.values(WAYS).includes(way)) return null;
    call.set(MASK, way === WAYS.SIG_BLOCK ? mask | set : way === WAYS.SIG_UNBLOCK ? mask & ~set : set);
  }
  if (!old.isNull) storeSet(call, old, mask);
  return deliverSignals(call, { result: 0 });
}

function sigprocmask(call: Call, way: number, wanted: Pointer, old: Pointer): number | Transfer {
  const result = changeMask(call, way, wanted, old);
  if (result === null) throw new Refusal("EINVAL");
  return result;
}

function sigpending(call: Call, to: Pointer): 0 {
  return storeSet(
    call,
    to,
    call.get(PENDING).reduce((set, { signal }) => set | setOf(signal), 0n),
  );
}

function sigsuspend(call: Call, wanted: Pointer): number | Transfer {
  const mask = call.get(MASK);
  call.set(MASK, loadSet(call, wanted) & CATCHABLE);
  const interrupts = interruption(call) !== undefined;
  return interrupts ? deliverSignals(call, { result: -1, error: "EINTR", mask }) : awaitSignal(call, mask);
}

function sigwait(call: Call, wanted: Pointer, to: Pointer): number | Transfer {
  const set = loadSet(call, wanted) & CATCHABLE;
  requireNonNull(call, to, "resultPlace");
  return awaitOneOf(call, { set, to });
}

interface Awaited {
  readonly set: SignalSet;
  readonly to: Pointer;
}

const awaitOneOf = blocking("sigwait", takeOneOf);

function takeOneOf(call: Call, state: Awaited): number | Transfer | Wait<Awaited> {
  const { set, to } = state;
  const find = (): number => call.get(PENDING).findIndex(({ signal }) => contains(set, signal));
  if (find() < 0 && (call.processes.hasOthers || interruption(call) !== undefined))
    return { state, restarts: "always" };
  if (find() < 0 && sleepUntilAlarm(call, Number.POSITIVE_INFINITY) === null) return waitForEver(call);
  const index = find();
  if (index < 0) throw unsupported("an alarm that rings while `sigwait` waits for other signals");
  const pending = call.get(PENDING);
  call.store(call.types.int, to, pending[index].signal);
  setPending(
    call,
    pending.filter((_, each) => each !== index),
  );
  return 0;
}

const POSIX_TEXT =
  (): string => `${including("bits/types.h", "bits/sigset_t.h", "bits/sigevent.h", "bits/pthread_types.h", "bits/struct_timespec.h")}
${systemPragma("signal.h")}
${macros({ ...ACTION_FLAGS, ...WAYS, SI_USER: SOURCES.user, SI_TKILL: SOURCES.thread, SI_KERNEL: SOURCES.kernel })}
${constants("SI_", "ASYNCIO=-4 MESGQ TIMER QUEUE")}
${constants("ILL_", "_ ILLOPC ILLOPN ILLADR ILLTRP PRVOPC PRVREG COPROC BADSTK")}
${constants("FPE_", "_ INTDIV INTOVF FLTDIV FLTOVF FLTUND FLTRES FLTINV FLTSUB")}
${constants("", "_ SEGV_MAPERR SEGV_ACCERR BUS_ADRALN=1 BUS_ADRERR BUS_OBJERR TRAP_BRKPT=1 TRAP_TRACE")}
${constants("CLD_", "_ EXITED KILLED DUMPED TRAPPED STOPPED CONTINUED")}
${constants("POLL_", "_ IN OUT MSG ERR PRI HUP")}
${constants("", "SS_ONSTACK=1 SS_DISABLE MINSIGSTKSZ=2048 SIGSTKSZ=8192")}
#define SIG_HOLD ((void (*)(int))2)
typedef struct {
  int si_signo, si_errno, si_code;
  union {
    struct { pid_t si_pid; uid_t si_uid; union { union sigval si_value; int si_status; }; };
    void *si_addr;
    long si_band;
    char __room[128 - (__SIZEOF_POINTER__ == 8 ? 16 : 12)];
  };
} siginfo_t;
struct sigaction {
  union { void (*__plain)(int); void (*__informed)(int, siginfo_t *, void *); } __handlers;
  sigset_t sa_mask;
  int sa_flags;
  void (*sa_restorer)(void);
};
#define sa_handler __handlers.__plain
#define sa_sigaction __handlers.__informed
typedef struct { void *ss_sp; int ss_flags; size_t ss_size; } stack_t;
typedef struct ucontext_t ucontext_t;
typedef struct __mcontext mcontext_t;
int pthread_kill(pthread_t, int);
int sigqueue(pid_t, int, union sigval);
int sigtimedwait(const sigset_t *, siginfo_t *, const struct timespec *);
int sigwaitinfo(const sigset_t *, siginfo_t *);
void psiginfo(const siginfo_t *, const char *);
void psignal(int, const char *);
#if ${XOPEN_OR_DEFAULT.declaredIf}
int killpg(pid_t, int);
int sigaltstack(const stack_t *, stack_t *);
int siginterrupt(int, int);
#endif`;

export const SIGNAL_HEADERS = [
  header(
    "signal.h",
    () => `typedef __SIG_ATOMIC_TYPE__ sig_atomic_t;
#define SIG_DFL ((void (*)(int))0)
#define SIG_IGN ((void (*)(int))${IGNORE})
#define SIG_ERR ((void (*)(int))-1)
${constants("", `_ ${SIGNALS.map(([name]) => name).join(" ")} SIGIOT=SIGABRT SIGCLD=SIGCHLD SIGPOLL=SIGIO`)}
${macros({ SIGRTMIN, SIGRTMAX, _NSIG: SIGRTMAX + 1 })}
#if ${DEFAULT}
#define NSIG _NSIG
typedef void (*sig_t)(int);
#endif
#if ${EXTENDED}
${POSIX_TEXT()}
#endif
#ifdef _GNU_SOURCE
typedef void (*sighandler_t)(int);
#endif`,
    [
      define("void (*signal(int, void (*)(int)))(int)", install),
      refusable("int raise(int)", raise, {}),
      refusable("int kill(pid_t, int)", kill, POSIX),
      refusable("int sigaction(int, const struct sigaction *, struct sigaction *)", sigaction, POSIX),
      define("int sigemptyset(sigset_t *)", (call: Call, set: Pointer) => storeSet(call, set, 0n), POSIX),
      define("int sigfillset(sigset_t *)", (call: Call, set: Pointer) => storeSet(call, set, EVERY_SIGNAL), POSIX),
      refusable("int sigaddset(sigset_t *, int)", changeSet(true), POSIX),
      refusable("int sigdelset(sigset_t *, int)", changeSet(false), POSIX),
      refusable("int sigismember(const sigset_t *, int)", sigismember, POSIX),
      refusable("int sigprocmask(int, const sigset_t *, sigset_t *)", sigprocmask, POSIX),
      define(
        "int pthread_sigmask(int, const sigset_t *, sigset_t *)",
        (call: Call, way: number, wanted: Pointer, old: Pointer) =>
          changeMask(call, way, wanted, old) ?? errorNumber("EINVAL"),
        POSIX,
      ),
      define("int sigpending(sigset_t *)", sigpending, POSIX),
      define("int sigsuspend(const sigset_t *)", sigsuspend, POSIX),
      define("int sigwait(const sigset_t *, int *)", sigwait, POSIX),
    ],
  ),
  header(
    "bits/sigset_t.h",
    () => `typedef struct { unsigned long __signals[${SIGSET_SIZE} / sizeof(long)]; } sigset_t;`,
  ),
  header(
    "bits/sigevent.h",
    () => `#include <bits/pthread_types.h>
union sigval { int sival_int; void *sival_ptr; };
struct sigevent {
  union sigval sigev_value;
  int sigev_signo, sigev_notify;
  void (*sigev_notify_function)(union sigval);
  pthread_attr_t *sigev_notify_attributes;
  char __room[56 - 3 * __SIZEOF_POINTER__];
};
${constants("SIGEV_", "SIGNAL NONE THREAD")}`,
  ),
];
