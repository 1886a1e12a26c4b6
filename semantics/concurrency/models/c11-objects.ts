/** The history of an atomic object under `c11`, which begins at its first atomic access. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { encode, wholePointer } from "../../../memory-model/representation.js";
import { isScalar } from "../../../memory-model/types.js";
import type { Arithmetic, Integer, Value } from "../../../memory-model/values.js";
import { type Bytes, CarriedByte } from "../../../memory-model/values.js";
import { wrap } from "../../arithmetic/index.js";
import { UndefinedBehaviour } from "../../catalogue/index.js";
import { unsupported } from "../../diagnostics.js";
import { interpret, load } from "../../dynamic/objects/access.js";
import { exposeBytes } from "../../dynamic/objects/addresses.js";
import { reach } from "../../dynamic/objects/bounds.js";
import { forReport } from "../../remark.js";
import { catchUp, historiesOver, lastOf, piecesOf, setHistory } from "../histories.js";
import { type AtomicObject, type History, indexAt, type Message, message } from "../state.js";
import { isAtomicAccess } from "../synchronization.js";
import type { Threads } from "../threads.js";
import { View } from "../views.js";
import { bearsOnSeqCst, forgetLocation } from "./forgetting.js";

export function historyOf(threads: Threads, object: AtomicObject): History {
  const { block, offset, size, read } = object;
  reach(threads.machine, object.pointer, offset, size, "read", read.source);
  const known = threads.history(block, offset);
  if (known?.size === size && known.location >= 0) {
    const [first, second] = known.messages;
    const isRestarted = !second && first.value === undefined;
    return isRestarted ? { ...known, messages: [holding(first, object, presentValue(threads, object))] } : known;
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
  const messages = [
    holding(message(threads.time++, undefined, view, false, null), object, presentValue(threads, object)),
  ];
  const history = { block, offset, size, location, messages, heads: heads.some(Boolean) ? heads : [] };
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
  const { block, offset, size, read } = object;
  const { known, pointers } = threads.machine.memory.load(block, offset, size);
  if (
    !read.isAggregate &&
    known.some((mask, index) => mask !== 0xff && !pointers?.[index]) &&
    read.type.kind !== "floating"
  )
    return undefined;
  try {
    return load(threads.machine, object.read, object.pointer);
  } catch (thrown) {
    if (thrown instanceof UndefinedBehaviour) return undefined;
    throw thrown;
  }
}

export function holding(made: Message, { read: { type } }: AtomicObject, value: Value): Message {
  return { ...made, value, storedAs: { kind: type.kind, type: forReport(type) } };
}

/** The value of a message to an access, which may have the other signedness (6.5p7) or be to another member of a union. */
export function valueFor({ machine }: Threads, { read: { type } }: AtomicObject, { value, storedAs }: Message): Value {
  if (value === undefined || !storedAs || value instanceof CarriedByte) return value;
  if (storedAs.kind === type.kind)
    return type.kind === "integer" ? wrap(value as Integer, type.width, type.signed) : value;
  const { target } = machine.executable;
  const stored = storedAs.type.value;
  const bytes = isScalar(stored) ? encode(stored, value as Arithmetic | Pointer, target) : (value as Bytes);
  if (!isScalar(type)) return bytes;
  const read =
    (type.kind === "pointer" && wholePointer(bytes)) || interpret(machine, type, null, exposeBytes(machine, bytes));
  return typeof read === "string" ? undefined : read;
}
