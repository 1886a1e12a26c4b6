/** `wait` and `waitpid`. No process is ever stopped, so they tell only of those that have ended. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { WHEN_INCLUDED } from "../features.js";
import { requireOnly } from "../files/names.js";
import { type Call, define, type LibraryFunction } from "../interface.js";
import { OWN_ID } from "../posix/system.js";
import { Refusal } from "../refusal.js";
import { blocking, type Wait } from "../signal/waiting.js";
import { TICK } from "../time/clock.js";
import { changeTable, isGroup, TABLE } from "./table.js";

const OPTIONS = { WNOHANG: 1, WUNTRACED: 2, WCONTINUED: 8 };
const ANY_CHILD = -1;

interface Request {
  readonly wanted: number;
  readonly place: Pointer;
  readonly options: number;
}

/** Under `WNOHANG` it takes as long as a reading of the clock, so that a loop that asks again and again does end. */
const waitFor = blocking("wait for a child", (call, request: Request, waited): number | Wait<Request> => {
  const { wanted, place, options } = request;
  requireOnly(options, OPTIONS.WNOHANG | OPTIONS.WUNTRACED | OPTIONS.WCONTINUED);
  const own = call.get(OWN_ID);
  const children = call
    .get(TABLE)
    .filter(({ id, parent }) => parent === own && (id === wanted || wanted === ANY_CHILD || isGroup(wanted)));
  if (children.length === 0) throw new Refusal("ECHILD");
  const ended = children.find(({ status }) => status !== null);
  if (ended) {
    if (!place.isNull) call.store(call.types.int, place, ended.status as number);
    changeTable(call, (process) => process === ended && null);
    return ended.id;
  }
  if (!(options & OPTIONS.WNOHANG)) return { state: request, restarts: "under SA_RESTART" };
  return waited ? 0 : { state: request, timeout: TICK, restarts: "always" };
});

export const WAIT_FUNCTIONS: readonly LibraryFunction[] = [
  define(
    "pid_t wait(int *)",
    (call: Call, place: Pointer) => waitFor(call, { wanted: ANY_CHILD, place, options: 0 }),
    WHEN_INCLUDED,
  ),
  define(
    "pid_t waitpid(pid_t, int *, int)",
    (call: Call, wanted: number, place: Pointer, options: number) => waitFor(call, { wanted, place, options }),
    WHEN_INCLUDED,
  ),
];
