/** The history of an atomic object under `c11`, which begins at its first atomic access. */

import type { Value } from "../../../memory-model/values.js";
import { wrap } from "../../arithmetic/index.js";
import { UndefinedBehaviour } from "../../catalogue/index.js";
import { unsupported } from "../../diagnostics.js";
import { load } from "../../dynamic/objects/access.js";
import { reach } from "../../dynamic/objects/bounds.js";
import { catchUp, historiesOver, lastOf, piecesOf, setHistory } from "../histories.js";
import { type AtomicObject, type History, indexAt, type Message, message } from "../state.js";
import { isAtomicAccess } from "../synchronization.js";
import type { Threads } from "../threads.js";
import { View } from "../views.js";
import { bearsOnSeqCst, forgetLocation } from "./forgetting.js";

export function historyOf(threads: Threads, object: AtomicObject): History {
  const { block, offset, size, read } = object;
  const { kind } = read.type;
  reach(threads.machine, object.pointer, offset, size, "read", read.source);
  const known = threads.history(block, offset);
  if (known?.size === size && known.kind === kind) {
    const [first, second] = known.messages;
    const isRestarted = !second && first.value === undefined;
    return isRestarted ? { ...known, messages: [{ ...first, value: presentValue(threads, object) }] } : known;
  }
  supersede(threads, object);
  const pieces = piecesOf(threads, object);
  const view = pieces.reduce((all, piece) => all.join(lastOf(piece).view), View.EMPTY);
  const heads = threads.all.map((_, thread) =>
    pieces.reduce<View | undefined>((all, { heads }) => all?.join(heads[thread] ?? all) ?? heads[thread], undefined),
  );
  const taken = new Set(threads.histories().map(({ location }) => location));
  let location = 0;
  while (taken.has(location)) location++;
  const messages = [message(threads.time++, presentValue(threads, object), view, false, null)];
  const history = { block, offset, size, location, kind, messages, heads: heads.some(Boolean) ? heads : [] };
  setHistory(threads, history);
  return history;
}

/**
 * RC11 says nothing of objects that overlap. An execution in which every thread has seen the last store to the old
 * object, and all that the order of `seq_cst` events could tie to it, goes on as on the target. Any other is not modelled.
 */
function supersede(threads: Threads, object: AtomicObject): void {
  const { machine, all } = threads;
  const superseded = historiesOver(threads, object).filter(({ location }) => location >= 0);
  if (superseded.length === 0) return;
  machine.observer.objectsOverlap();
  const concerned = superseded.some(bearsOnSeqCst) ? threads.histories() : superseded;
  const isAhead = (history: History): boolean =>
    all.some(
      ({ state, view }) =>
        state === "running" && indexAt(history, view.seen[history.location]) < history.messages.length - 1,
    );
  // A plain access that is allowed to race is promised no more than the latest value.
  if (isAtomicAccess(threads) && concerned.some(isAhead)) {
    const { location } = machine.frame;
    if (machine.chooseMidStep(2, { kind: "atomic", location, ways: ["latest", "reads older"] }) === 1)
      throw unsupported(
        "weak memory for atomic accesses that overlap at different sizes",
        undefined,
        "try --model tso",
      );
  }
  catchUp(threads, concerned);
  for (const { block, offset, size } of superseded) {
    // The piece is taken once the views in it have been brought up to date.
    forgetLocation(threads, threads.history(block, offset) as History);
    const [piece] = piecesOf(threads, { block, offset, size });
    setHistory(threads, piece);
  }
}

/** Undefined when it cannot be read; that is a fault only if a load does read it. */
function presentValue(threads: Threads, object: AtomicObject): Value {
  try {
    return load(threads.machine, object.read, object.pointer);
  } catch (thrown) {
    if (thrown instanceof UndefinedBehaviour) return undefined;
    throw thrown;
  }
}

/** 6.5p7: an integer may have been stored with the other signedness. */
export function valueFor({ read: { type } }: AtomicObject, { value }: Message): Value {
  const isNumber = typeof value === "number" || typeof value === "bigint";
  return type.kind === "integer" && isNumber ? wrap(value, type.width, type.signed) : value;
}
