/** The signals, by Linux's numbers, and sets of them. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { canonical, type Integer } from "../../../memory-model/values.js";
import { requireNonNull } from "../arguments.js";
import type { Call } from "../interface.js";

/** Linux's signals from 1 on, each with what `strsignal` says of it. */
export const SIGNALS = [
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

export type SignalName = (typeof SIGNALS)[number][0];

/** The real-time signals, which are queued. glibc keeps the two before them for itself. */
export const SIGRTMIN = 34;
export const SIGRTMAX = 64;

export const numberOf = (name: SignalName): number => SIGNALS.findIndex(([each]) => each === name) + 1;
export const nameOf = (signal: number): string => SIGNALS[signal - 1]?.[0] ?? `SIGRTMIN+${signal - SIGRTMIN}`;
export const isSignal = (signal: number): boolean =>
  signal > 0 && (signal <= SIGNALS.length || (signal >= SIGRTMIN && signal <= SIGRTMAX));
export const isOneOf = (signal: number, ...names: SignalName[]): boolean => names.includes(SIGNALS[signal - 1]?.[0]);

export function describeSignal(signal: number): string {
  if (!isSignal(signal)) return `Unknown signal ${signal}`;
  return SIGNALS[signal - 1]?.[1] ?? `Real-time signal ${signal - SIGRTMIN}`;
}

/** One bit for each signal, from the least significant on. */
export type SignalSet = bigint;

export const setOf = (signal: number): SignalSet => 1n << BigInt(signal - 1);
export const contains = (set: SignalSet, signal: number): boolean => (set & setOf(signal)) !== 0n;

export const EVERY_SIGNAL: SignalSet = setOf(SIGRTMAX + 1) - setOf(SIGRTMIN) + setOf(SIGNALS.length + 1) - 1n;
export const CATCHABLE: SignalSet = EVERY_SIGNAL & ~setOf(numberOf("SIGKILL")) & ~setOf(numberOf("SIGSTOP"));

/** A `sigset_t` is an array of `unsigned long`, with room for many more signals than there are. */
export const SIGSET_SIZE = 128;

export function loadSet(call: Call, from: Pointer): SignalSet {
  requireNonNull(call, from, "signalSet");
  const word = call.types["unsigned long"];
  let set = 0n;
  for (let bit = 0; bit < SIGRTMAX; bit += word.width)
    set |= BigInt(call.load(word, from.plus(bit / 8)) as Integer) << BigInt(bit);
  return set;
}

export function storeSet(call: Call, to: Pointer, set: SignalSet): 0 {
  requireNonNull(call, to, "signalSet");
  const word = call.types["unsigned long"];
  call.fill(to, SIGSET_SIZE, 0);
  for (let bit = 0; bit < SIGRTMAX; bit += word.width)
    call.store(word, to.plus(bit / 8), canonical(BigInt.asUintN(word.width, set >> BigInt(bit))));
  return 0;
}
