/**
 * What becomes of a signal (7.14.1.1). One comes only from a library call, and is delivered before that returns, or
 * else by the call that unblocks it. So none is asynchronous.
 */

import { type Block, NOWHERE } from "../../../memory-model/block.js";
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import { type FunctionType, type PointerType, sizeOf } from "../../../memory-model/types.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import { unsupported } from "../../diagnostics.js";
import type { Remark } from "../../remark.js";
import { procedureType } from "../arguments.js";
import { type ErrorName, setErrno } from "../errno.js";
import { isQuickExiting } from "../exit.js";
import { followsPosix } from "../features.js";
import type { Call, Cell, Continuation, Transfer } from "../interface.js";
import { OWN_ID, USER_ID } from "../posix/system.js";
import { storeMembers } from "../structures.js";
import { contains, isOneOf, nameOf, numberOf, SIGRTMIN, type SignalName, type SignalSet, setOf } from "./numbers.js";

/** The address that `SIG_IGN` is made from; `SIG_DFL` is null. */
export const IGNORE = 1;

export const ACTION_FLAGS = {
  SA_NOCLDSTOP: 1,
  SA_NOCLDWAIT: 2,
  SA_SIGINFO: 4,
  SA_ONSTACK: 0x8000000,
  SA_RESTART: 0x10000000,
  SA_NODEFER: 0x40000000,
  SA_RESETHAND: 0x80000000,
};

/** Where a signal comes from, by the `si_code` that tells it. All but the first are sent to the process as a whole. */
export const SOURCES = { thread: -6, user: 0, kernel: 0x80 };

export interface Action {
  readonly handler: Pointer;
  readonly mask: SignalSet;
  readonly flags: number;
  /** Whether `sigaction` installed it, so that POSIX's rules hold in any dialect. */
  readonly isPosix: boolean;
  /** With `SA_SIGINFO`, the type of `sa_sigaction`, which is the same in every state. */
  readonly signature?: Remark<FunctionType>;
}

export interface Sent {
  readonly signal: number;
  readonly source: keyof typeof SOURCES;
  /** The members of `siginfo_t` that tell of another process. */
  readonly information?: Readonly<Record<string, number>>;
}

/** How the call that delivers signals ends once their handlers have returned. */
export type Sequel =
  | { readonly result: number; readonly error?: ErrorName; readonly mask?: SignalSet }
  /** The call starts again. Its name tells which continuation this is. */
  | { readonly restart: Remark<Continuation<never>>; readonly state: unknown }
  | { readonly abort: { readonly message: string; readonly assertion: boolean } };

/** A signal that has been taken for its handler, and the mask that is restored after it. */
interface Taken extends Sent {
  readonly action: Action;
  readonly mask: SignalSet;
}

interface Handling {
  readonly running: Taken;
  readonly information: Block | null;
  /** As on Linux, signals that are unblocked together nest, so the handler of the first runs last. */
  readonly below: readonly Taken[];
  readonly sequel: Sequel;
}

const DEFAULT_ACTION: Action = { handler: NULL, mask: 0n, flags: 0, isPosix: false };

const ACTIONS: Cell<Readonly<Record<number, Action>>> = { name: "signal", initial: {} };
export const MASK: Cell<SignalSet> = { name: "signal mask", initial: 0n, perThread: true };
/** In order of number. */
export const PENDING: Cell<readonly Sent[]> = { name: "pending signals", initial: [], perThread: true };

const HANDLING: Continuation<Handling> = { name: "signal handler", resume: afterHandler };

export const actionOf = (call: Call, signal: number): Action => call.get(ACTIONS)[signal] ?? DEFAULT_ACTION;
export const isCaught = (call: Call, signal: number): boolean => actionOf(call, signal).handler.block !== NOWHERE;
export const isBlocked = (call: Call, signal: number): boolean => contains(call.get(MASK), signal);

export function isIgnored(call: Call, signal: number): boolean {
  const { handler } = actionOf(call, signal);
  if (handler.isNull) return isOneOf(signal, "SIGCHLD", "SIGCONT", "SIGURG", "SIGWINCH");
  return handler.block === NOWHERE;
}

/** The first pending signal that would interrupt a wait. */
export function interruption(call: Call): number | undefined {
  return call.get(PENDING).find(({ signal }) => !isBlocked(call, signal) && !isIgnored(call, signal))?.signal;
}

export function setPending(call: Call, pending: readonly Sent[]): void {
  call.set(PENDING, pending.length > 0 ? pending : PENDING.initial);
}

export function setAction(call: Call, signal: number, action: Action): void {
  call.set(ACTIONS, { ...call.get(ACTIONS), [signal]: action });
  const pending = call.get(PENDING);
  if (pending.length > 0 && isIgnored(call, signal))
    setPending(
      call,
      pending.filter((each) => each.signal !== signal),
    );
}

function requireNoQuickExit(call: Call, signal: number): void {
  if (isQuickExiting(call)) throw undefinedBehaviour("signal-during-quick-exit", { signal: nameOf(signal) });
}

/** Makes a signal pending. Only a real-time signal can be so twice for one addressee. */
export function generate(
  call: Call,
  which: number | SignalName,
  source: Sent["source"],
  information?: Sent["information"],
): void {
  const signal = typeof which === "number" ? which : numberOf(which);
  requireNoQuickExit(call, signal);
  const pending = call.get(PENDING);
  const isTwin = (each: Sent): boolean =>
    each.signal === signal && (each.source === "thread") === (source === "thread");
  if (signal >= SIGRTMIN || !pending.some(isTwin))
    setPending(
      call,
      [...pending, { signal, source, information }].sort((a, b) => a.signal - b.signal),
    );
}

/** The signal whose handler is running under the rules of ISO C alone, if there is one. */
export function handledAsInIso(call: Call): number | undefined {
  const [handling] = call.waiting(HANDLING);
  return handling && !handling.running.action.isPosix && !followsPosix(call) ? handling.running.signal : undefined;
}

/** 7.14.1.1p3: on the way into a handler, its signal is blocked, or the action is reset. */
function take(call: Call, sent: Sent): Taken {
  const action = actionOf(call, sent.signal);
  const mask = call.get(MASK);
  call.set(MASK, mask | action.mask | (action.flags & ACTION_FLAGS.SA_NODEFER ? 0n : setOf(sent.signal)));
  if (action.flags & ACTION_FLAGS.SA_RESETHAND)
    call.set(ACTIONS, { ...call.get(ACTIONS), [sent.signal]: { ...action, handler: NULL } });
  return { ...sent, action, mask };
}

/** Delivers the pending signals that are not blocked, and then ends the call as `sequel` says. */
export function deliverSignals(call: Call, sequel: Sequel, below: readonly Taken[] = []): number | Transfer {
  const taken = [...below];
  for (;;) {
    const pending = call.get(PENDING);
    const next = pending.find(({ signal }) => !isBlocked(call, signal));
    if (!next) break;
    const { signal } = next;
    setPending(
      call,
      pending.filter((each) => each !== next),
    );
    if (isCaught(call, signal)) taken.push(take(call, next));
    else if (!isIgnored(call, signal)) return endBy(call, signal);
  }
  const running = taken.pop();
  if (running) return callHandler(call, running, taken, sequel);
  if ("abort" in sequel) return call.end({ kind: "abort", ...sequel.abort });
  if ("restart" in sequel) return call.proceed(sequel.restart.value, sequel.state as never);
  if (sequel.mask !== undefined) {
    call.set(MASK, sequel.mask);
    return deliverSignals(call, { result: sequel.result, error: sequel.error });
  }
  if (sequel.error) setErrno(call, sequel.error);
  return sequel.result;
}

function endBy(call: Call, signal: number): Transfer {
  if (isOneOf(signal, "SIGSTOP", "SIGTSTP", "SIGTTIN", "SIGTTOU"))
    throw unsupported(`stopping the program with \`${nameOf(signal)}\``);
  return call.end({
    kind: "abort",
    message: `the program is ended by \`${nameOf(signal)}\``,
    assertion: false,
    signal,
  });
}

function callHandler(call: Call, running: Taken, below: readonly Taken[], sequel: Sequel): Transfer {
  const { signal, source, action } = running;
  const state = { running, information: null, below, sequel };
  const signature = action.signature?.value;
  if (!signature?.parameters)
    return call.callBack(action.handler, procedureType(call, call.types.int), [signal], HANDLING, state);
  const type = (signature.parameters[1] as PointerType).referenced;
  const information = call.allocate("automatic", sizeOf(type), { zeroed: true });
  const sender = source === "kernel" ? null : { si_pid: call.get(OWN_ID), si_uid: USER_ID };
  storeMembers(call, type, information, {
    si_signo: signal,
    si_code: SOURCES[source],
    ...sender,
    ...running.information,
  });
  // `ucontext_t` is unsupported, so the context need only be a valid pointer.
  const values = [signal, information, information.plus(sizeOf(type))];
  return call.callBack(action.handler, signature, values, HANDLING, { ...state, information: information.block });
}

function afterHandler(call: Call, { running, information, below, sequel }: Handling): number | Transfer {
  const { signal, action, mask } = running;
  if (information) call.release(information);
  // POSIX leaves this undefined only for a fault, and no fault raises a signal here.
  const isComputational = isOneOf(signal, "SIGFPE", "SIGILL", "SIGSEGV", "SIGBUS");
  if (isComputational && !action.isPosix && !followsPosix(call))
    tolerate(call, "signal-handler-returned", { signal: nameOf(signal) });
  call.set(MASK, mask);
  return deliverSignals(call, sequel, below);
}

/** 7.22.4.1: the program ends unless a handler of `SIGABRT` never returns. No mask keeps that handler from running. */
export function abortProgram(call: Call, message: string, assertion: boolean): Transfer {
  const signal = numberOf("SIGABRT");
  if (!isCaught(call, signal) || call.waiting(HANDLING).some(({ running }) => running.signal === signal))
    return call.end({ kind: "abort", message, assertion });
  requireNoQuickExit(call, signal);
  return callHandler(call, take(call, { signal, source: "thread" }), [], { abort: { message, assertion } });
}

/** The mask that a new thread starts with. */
export function maskToInherit(call: Call): SignalSet {
  if (call.get(PENDING).some(({ source }) => source !== "thread"))
    throw unsupported("starting a thread while a signal is pending for the process");
  return call.get(MASK);
}
