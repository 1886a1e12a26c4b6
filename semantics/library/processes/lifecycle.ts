/** How a process begins and ends. */
import { unsupported } from "../../diagnostics.js";
import { HAS_THREADS } from "../concurrent/conventions.js";
import { close, openDescriptors, openFileOf, share } from "../files/descriptors.js";
import { count, currentFolder } from "../files/paths.js";
import { type Call, type Continuation, type Ending, TRANSFER, type Transfer } from "../interface.js";
import { attachMappings, bequeathMappings, detachMappings, releaseMappings } from "../posix/mman.js";
import { OWN_ID, PROCESS_ID, USER_ID } from "../posix/system.js";
import { deliverSignals, type Sent, setPending } from "../signal/delivery.js";
import { numberOf } from "../signal/numbers.js";
import { openStreams } from "../stdio/stream.js";
import { ALARM } from "../time/clock.js";
import { ADOPTER, changeTable, LAST_ID, newProcess, ownEntry, TABLE, withMail } from "./table.js";
import { SWITCHING, wakeUp } from "./turns.js";

const CHILD_CODES = { CLD_EXITED: 1, CLD_KILLED: 2 };

/** Both processes go on from here. */
const FORKED: Continuation<number> = {
  name: "return from fork",
  resume: (call, child) => {
    attachMappings(call);
    wakeUp(call);
    return deliverSignals(call, { result: call.get(OWN_ID) === child ? 0 : child });
  },
};

const FORKING: Continuation<number> = {
  name: "fork",
  resume: (call, child) => {
    call.proceed(FORKED, child);
    call.processes.parkCopy(call.get(OWN_ID));
    call.set(OWN_ID, child);
    call.set(ALARM, null);
    setPending(call, []);
    return TRANSFER;
  },
};

export function fork(call: Call): Transfer {
  if (call.get(HAS_THREADS)) throw unsupported("`fork` in a program with threads");
  if (openStreams(call).some(({ memory }) => memory)) throw unsupported("`fork` while a stream on memory is open");
  call.warn("one order of the processes is assumed: the child runs until it ends or must wait");
  const child = call.get(LAST_ID) + 1;
  call.set(LAST_ID, child);
  const awake = call.get(TABLE).map((process) => ({ ...process, isIdle: false }));
  call.set(TABLE, [...awake, newProcess(child, call.get(OWN_ID))]);
  for (const descriptor of openDescriptors(call)) share(call, openFileOf(call, descriptor));
  count(call, currentFolder(call), "uses", 1);
  bequeathMappings(call);
  detachMappings(call);
  return call.proceed(FORKING, child);
}

type End = Exclude<Ending, { kind: "discarded" }>;

/** The execution ends as its first process did, once the others have ended too or wait for ever. */
const FINISHING: Continuation<End> = {
  name: "end of the first process",
  resume: (call, ending) => {
    call.processes.dropOthers();
    return call.end(ending);
  },
};

/** Ends the running process while there are others. */
export function endProcess(call: Call, ending: End): Transfer {
  const { id: own, parent } = ownEntry(call);
  for (const descriptor of openDescriptors(call)) close(call, descriptor);
  count(call, currentFolder(call), "uses", -1);
  releaseMappings(call);
  const exits = ending.kind === "exit";
  const reason = exits ? ending.status : (ending.signal ?? numberOf("SIGABRT"));
  const code = exits ? CHILD_CODES.CLD_EXITED : CHILD_CODES.CLD_KILLED;
  const information = { si_code: code, si_pid: own, si_uid: USER_ID, si_status: reason };
  const sent: Sent = { signal: numberOf("SIGCHLD"), source: "kernel", information };
  changeTable(call, (process) => {
    if (process.id === own) return parent === ADOPTER ? null : { status: exits ? reason << 8 : reason };
    if (process.parent === own) return process.status === null ? { parent: ADOPTER, isIdle: false } : null;
    return { isIdle: false, ...(process.id === parent && withMail(process, sent)) };
  });
  if (own === PROCESS_ID) call.proceed(FINISHING, ending);
  return call.proceed(SWITCHING, own === PROCESS_ID);
}
