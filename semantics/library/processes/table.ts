/** The table of processes, which they all share. They are one group, and the first is its leader. */
import { unsupported } from "../../diagnostics.js";
import { systemCell } from "../files/cells.js";
import type { Call } from "../interface.js";
import { OWN_ID, PARENT_ID, PROCESS_ID, USER_ID } from "../posix/system.js";
import { Refusal } from "../refusal.js";
import type { Sent } from "../signal/delivery.js";
import { SIGRTMIN } from "../signal/numbers.js";

/** The process that adopts an orphan, and waits for it at once. */
export const ADOPTER = 1;

export interface Process {
  readonly id: number;
  readonly parent: number;
  /** As `wait` gives it; null until the process has ended. */
  readonly status: number | null;
  /** The signals that were sent while it was parked. */
  readonly mail: readonly Sent[];
  /** It has found that it must wait, and nothing has happened since. */
  readonly isIdle: boolean;
  /** In microseconds: how long it has been parked, and when it wants to run again at the latest. */
  readonly waited: number;
  readonly timeout: number;
}

export function newProcess(id: number, parent: number): Process {
  return { id, parent, status: null, mail: [], isIdle: false, waited: 0, timeout: 0 };
}

/** In the order of their ids. One that has ended stays until its parent has waited for it. */
export const TABLE = systemCell<readonly Process[]>("processes", [newProcess(PROCESS_ID, PARENT_ID)]);
/** No id is used twice. */
export const LAST_ID = systemCell("last process id", PROCESS_ID);

export function ownEntry(call: Call): Process {
  const own = call.get(OWN_ID);
  return call.get(TABLE).find(({ id }) => id === own) as Process;
}

export const parentId = (call: Call): number => ownEntry(call).parent;

/** Gives each process the changes that `change` has for it, or removes it for null. */
export function changeTable(call: Call, change: (process: Process) => Partial<Process> | null | false): void {
  call.set(
    TABLE,
    call.get(TABLE).flatMap((process) => {
      const changes = change(process);
      return changes === null ? [] : { ...process, ...changes };
    }),
  );
}

export function withMail({ mail, status }: Process, sent: Sent): Partial<Process> {
  const isTwice = sent.signal < SIGRTMIN && mail.some(({ signal }) => signal === sent.signal);
  return isTwice || status !== null ? {} : { mail: [...mail, sent] };
}

/** Whether the id that `kill` or `waitpid` is given stands for the group. */
export const isGroup = (id: number): boolean => id === 0 || id === -PROCESS_ID;

/** Sends a signal to the other processes that `target` stands for, and says whether it stands for this one too. */
export function signalOthers(call: Call, target: number, signal: number): boolean {
  const own = call.get(OWN_ID);
  if (target === own) return true;
  if (!isGroup(target) && (target < PROCESS_ID || target > call.get(LAST_ID)))
    throw unsupported("sending a signal to a process that the program did not start");
  const isMeant = ({ id }: Process): boolean => id !== own && (isGroup(target) || id === target);
  const isAnyMeant = call.get(TABLE).some(isMeant);
  if (!isAnyMeant && !isGroup(target)) throw new Refusal("ESRCH");
  const sent: Sent = { signal, source: "user", information: { si_pid: own, si_uid: USER_ID } };
  if (isAnyMeant && signal !== 0) changeTable(call, (process) => isMeant(process) && withMail(process, sent));
  return isGroup(target);
}
