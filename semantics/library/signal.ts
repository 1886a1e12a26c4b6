/** 7.14: <signal.h>, and `abort`. A signal comes only from `raise` or `abort`, so none is asynchronous. */
import { NOWHERE } from "../../memory-model/block.js";
import { NULL, Pointer } from "../../memory-model/pointer.js";
import { canonical } from "../../memory-model/values.js";
import { undefinedBehaviour } from "../catalogue/index.js";
import { unsupported } from "../diagnostics.js";
import { procedureType, requireFunction } from "./arguments.js";
import { setErrno } from "./errno.js";
import { isQuickExiting } from "./exit.js";
import { EXTENDED } from "./features.js";
import { type Call, type Cell, type Continuation, define, type Header, type Transfer } from "./interface.js";
import { systemPragma } from "./operating-system.js";

/** Linux's signals from 1 on, each with what `strsignal` says of it. */
const SIGNALS = [
  ["SIGHUP", "Hangup"],
  ["SIGINT", "Interrupt"],
  ["SIGQUIT", "Quit"],
  ["SIGILL", "Illegal instruction"],
  ["SIGTRAP", "Trace/breakpoint trap"],
  ["SIGABRT", "Aborted"],
  ["SIGBUS", "Bus error"],
  ["SIGFPE", "Floating point exception"],
  ["SIGKILL", "Killed"],
  ["SIGUSR1", "User defined signal 1"],
  ["SIGSEGV", "Segmentation fault"],
  ["SIGUSR2", "User defined signal 2"],
  ["SIGPIPE", "Broken pipe"],
  ["SIGALRM", "Alarm clock"],
  ["SIGTERM", "Terminated"],
  ["SIGSTKFLT", "Stack fault"],
  ["SIGCHLD", "Child exited"],
  ["SIGCONT", "Continued"],
  ["SIGSTOP", "Stopped (signal)"],
  ["SIGTSTP", "Stopped"],
  ["SIGTTIN", "Stopped (tty input)"],
  ["SIGTTOU", "Stopped (tty output)"],
  ["SIGURG", "Urgent I/O condition"],
  ["SIGXCPU", "CPU time limit exceeded"],
  ["SIGXFSZ", "File size limit exceeded"],
  ["SIGVTALRM", "Virtual timer expired"],
  ["SIGPROF", "Profiling timer expired"],
  ["SIGWINCH", "Window changed"],
  ["SIGIO", "I/O possible"],
  ["SIGPWR", "Power failure"],
  ["SIGSYS", "Bad system call"],
] as const;

type Signal = (typeof SIGNALS)[number][0];

const UNCATCHABLE: readonly Signal[] = ["SIGKILL", "SIGSTOP"];
const COMPUTATIONAL: readonly Signal[] = ["SIGFPE", "SIGILL", "SIGSEGV", "SIGBUS"];
const IGNORED_BY_DEFAULT: readonly Signal[] = ["SIGCHLD", "SIGCONT", "SIGURG", "SIGWINCH"];
const STOPPING: readonly Signal[] = ["SIGSTOP", "SIGTSTP", "SIGTTIN", "SIGTTOU"];

/** The address that `SIG_IGN` is made from; `SIG_DFL` is null. */
const IGNORE = 1;

const DISPOSITIONS: Cell<{ readonly [signal in Signal]?: Pointer }> = { name: "signal", initial: {} };

/** The signals that were raised while their own handlers ran. */
const PENDING: Cell<readonly Signal[]> = { name: "pending signals", initial: [] };

/** Whether `thrd_create` has been called. */
export const IS_MULTI_THREADED: Cell<boolean> = { name: "multi-threaded", initial: false };

interface Delivery {
  readonly signal: Signal;
  /** How the program ends once the handler returns, when it was `abort` that raised the signal. */
  readonly abort: { readonly message: string; readonly assertion: boolean } | null;
}

const HANDLING: Continuation<Delivery> = { name: "signal handler", resume: afterHandler };

const nameOf = (number: number): Signal | undefined => SIGNALS[number - 1]?.[0];
const numberOf = (signal: Signal): number => SIGNALS.findIndex(([name]) => name === signal) + 1;
const dispositionOf = (call: Call, signal: Signal): Pointer => call.get(DISPOSITIONS)[signal] ?? NULL;

export function describeSignal(number: number): string {
  return SIGNALS[number - 1]?.[1] ?? `Unknown signal ${number}`;
}

function setDisposition(call: Call, signal: Signal, handler: Pointer): void {
  call.set(DISPOSITIONS, { ...call.get(DISPOSITIONS), [signal]: handler });
}

/** 7.14.1.1. */
function install(call: Call, number: number, handler: Pointer): Pointer {
  if (call.get(IS_MULTI_THREADED) && !call.allows("signal-in-threaded-program"))
    throw undefinedBehaviour("signal-in-threaded-program", {});
  const isSpecial = handler.block === NOWHERE && (handler.isNull || handler.address === IGNORE);
  if (!isSpecial) requireFunction(call, handler, "handler", "7.14.1.1p2");
  const signal = nameOf(number);
  if (!signal || UNCATCHABLE.includes(signal)) {
    setErrno(call, "EINVAL");
    return Pointer.withoutProvenance(canonical(BigInt.asUintN(8 * call.target.pointer.size, -1n)));
  }
  const previous = dispositionOf(call, signal);
  setDisposition(call, signal, handler);
  return previous;
}

/** 7.14.2.1. */
function raise(call: Call, number: number): number | Transfer {
  const [running] = call.waiting(HANDLING);
  if (running && !call.allows("raise-in-signal-handler")) {
    throw undefinedBehaviour("raise-in-signal-handler", { signal: running.signal });
  }
  const signal = nameOf(number);
  if (number === 0) return 0;
  if (!signal) {
    setErrno(call, "EINVAL");
    return -1;
  }
  requireNoQuickExit(call, signal);
  if (!call.dialect.gnu || !isBeingHandled(call, signal)) return deliver(call, signal);
  call.set(PENDING, [...new Set([...call.get(PENDING), signal])]);
  return 0;
}

function requireNoQuickExit(call: Call, signal: Signal): void {
  if (isQuickExiting(call)) throw undefinedBehaviour("signal-during-quick-exit", { signal });
}

function isBeingHandled(call: Call, signal: Signal): boolean {
  return call.waiting(HANDLING).some((delivery) => delivery.signal === signal);
}

function deliver(call: Call, signal: Signal): number | Transfer {
  const handler = dispositionOf(call, signal);
  if (handler.block !== NOWHERE) return callHandler(call, handler, { signal, abort: null });
  if (handler.address === IGNORE || IGNORED_BY_DEFAULT.includes(signal)) return 0;
  if (STOPPING.includes(signal)) throw unsupported(`stopping the program with \`${signal}\``);
  return call.end({ kind: "abort", message: `the program is ended by \`${signal}\``, assertion: false });
}

/** 7.14.1.1p3. glibc resets the handler in the strict ISO dialects, and in the GNU ones blocks the signal instead. */
function callHandler(call: Call, handler: Pointer, delivery: Delivery): Transfer {
  if (!call.dialect.gnu) setDisposition(call, delivery.signal, NULL);
  return call.callBack(handler, procedureType(call, call.types.int), [numberOf(delivery.signal)], HANDLING, delivery);
}

function afterHandler(call: Call, { signal, abort }: Delivery): number | Transfer {
  if (abort) return call.end({ kind: "abort", ...abort });
  if (COMPUTATIONAL.includes(signal) && !call.allows("signal-handler-returned")) {
    throw undefinedBehaviour("signal-handler-returned", { signal });
  }
  const pending = call.get(PENDING);
  if (!pending.includes(signal)) return 0;
  call.set(
    PENDING,
    pending.filter((other) => other !== signal),
  );
  return deliver(call, signal);
}

/** 7.22.4.1: the program ends unless a handler of `SIGABRT` never returns. */
export function abortProgram(call: Call, message: string, assertion: boolean): Transfer {
  const handler = dispositionOf(call, "SIGABRT");
  if (handler.block === NOWHERE || isBeingHandled(call, "SIGABRT")) {
    return call.end({ kind: "abort", message, assertion });
  }
  requireNoQuickExit(call, "SIGABRT");
  return callHandler(call, handler, { signal: "SIGABRT", abort: { message, assertion } });
}

export const SIGNAL_H: Header = {
  name: "signal.h",
  get text(): string {
    return `typedef __SIG_ATOMIC_TYPE__ sig_atomic_t;
#define SIG_DFL ((void (*)(int))0)
#define SIG_IGN ((void (*)(int))${IGNORE})
#define SIG_ERR ((void (*)(int))-1)
${SIGNALS.map(([name], index) => `#define ${name} ${index + 1}`).join("\n")}
#ifndef __STRICT_ANSI__
#define NSIG ${SIGNALS.length + 1}
typedef void (*sig_t)(int);
#endif
#if ${EXTENDED}
#include <sys/types.h>
typedef struct { unsigned long __signals[16]; } sigset_t;
typedef struct { int si_signo, si_errno, si_code; pid_t si_pid; uid_t si_uid; void *si_addr; int si_status; } siginfo_t;
${systemPragma("signal.h")}#endif
#ifdef _GNU_SOURCE
typedef void (*sighandler_t)(int);
#endif
`;
  },
  functions: [define("void (*signal(int, void (*)(int)))(int)", install), define("int raise(int)", raise)],
};
