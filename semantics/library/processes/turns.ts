/**
 * Whose turn it is. A process runs until it ends or must wait. Then the others try in turn, from the younger to the
 * older, and time passes only when none of them can go on. This is one of the orders that a system could take.
 */
import { type Call, type Continuation, TRANSFER, type Transfer } from "../interface.js";
import { attachMappings, detachMappings } from "../posix/mman.js";
import { OWN_ID, PROCESS_ID } from "../posix/system.js";
import { ACTION_FLAGS, actionOf, generate, isBlocked, isCaught, isIgnored } from "../signal/delivery.js";
import { waitForEver } from "../signal/endless-wait.js";
import { numberOf } from "../signal/numbers.js";
import { ALARM, letTimePass } from "../time/clock.js";
import { changeTable, ownEntry, type Process, TABLE } from "./table.js";

const isAlive = ({ status }: Process): boolean => status === null;

/** The process that goes on after `own`; null when all wait for ever. */
function nextAfter(call: Call, own: number): number | null {
  const alive = call.get(TABLE).filter(isAlive);
  const ready = alive.filter(({ isIdle }) => !isIdle);
  if (ready.length > 0) return (ready.findLast(({ id }) => id < own) ?? ready[ready.length - 1]).id;
  const time = Math.min(...alive.map(({ timeout, waited }) => timeout - waited));
  if (time === Number.POSITIVE_INFINITY) return null;
  letTimePass(call, time);
  changeTable(call, (process) => {
    const waited = process.waited + time;
    return isAlive(process) && { waited, isIdle: waited < process.timeout };
  });
  return nextAfter(call, own);
}

/** Its state says whether the running process is kept. The first always is, since the execution ends in it. */
export const SWITCHING: Continuation<boolean> = {
  name: "switch of processes",
  resume: (call, isKept) => {
    const own = call.get(OWN_ID);
    const next = nextAfter(call, own) ?? PROCESS_ID;
    if (next !== own) call.processes.switchTo(next, isKept ? own : null);
    return TRANSFER;
  },
};

/** The step after a switch. The first process is given its turn once more when nobody can go on. */
const ARRIVING: Continuation<null> = {
  name: "turn of a process",
  resume: (call) => {
    attachMappings(call);
    if (!ownEntry(call).isIdle) return TRANSFER;
    call.warn("every process waits for ever, and this is where the first does");
    call.processes.dropOthers();
    return waitForEver(call);
  },
};

/** Lets the other processes run, and then resumes `next`, which must call `wakeUp`. */
export function giveWay<State>(
  call: Call,
  next: Continuation<State>,
  state: State,
  longest: number,
  hasProgressed: boolean,
): Transfer {
  const own = call.get(OWN_ID);
  const timeout = Math.min(longest, call.get(ALARM) ?? longest);
  changeTable(call, ({ id }) => (id === own ? { isIdle: true, timeout } : hasProgressed && { isIdle: false }));
  detachMappings(call);
  call.proceed(next, state);
  call.proceed(ARRIVING, null);
  return call.proceed(SWITCHING, true);
}

/** Whether the program has said that it will not wait for its children. */
function disownsChildren(call: Call): boolean {
  const signal = numberOf("SIGCHLD");
  const { handler, flags } = actionOf(call, signal);
  return (flags & ACTION_FLAGS.SA_NOCLDWAIT) !== 0 || (!handler.isNull && !isCaught(call, signal));
}

/** Makes the signals pending that came while the process was parked, and gives how many microseconds that was. */
export function wakeUp(call: Call): number {
  const { id: own, mail, waited } = ownEntry(call);
  const disowns = mail.length > 0 && disownsChildren(call);
  changeTable(call, (process) => {
    if (process.id === own) return { mail: [], waited: 0, timeout: 0 };
    return disowns && process.parent === own && !isAlive(process) && null;
  });
  const alarm = call.get(ALARM);
  if (alarm !== null) call.set(ALARM, alarm > waited ? alarm - waited : null);
  const rung = alarm !== null && alarm <= waited ? [{ signal: numberOf("SIGALRM"), source: "kernel" as const }] : [];
  for (const { signal, source, information } of mail.concat(rung))
    if (isBlocked(call, signal) || !isIgnored(call, signal)) generate(call, signal, source, information);
  return waited;
}
