/**
 * 5.1.2.3p3 and 6.5p2: which evaluations of a full expression are sequenced, and what follows when two that are not
 * touch the same object. Between plain accesses that is undefined. When a call or an initializer list keeps them
 * apart it is not, but the order matters, and they become contested.
 */
import type { Block } from "../../../memory-model/block.js";
import { cons } from "../../../memory-model/list.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import { describeBytes } from "../../catalogue/descriptions.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { quote } from "../../core/spelling.js";
import type { AccessEffect, Operation } from "../code/operation.js";
import { Footprint } from "../footprint.js";
import type { Machine } from "../machine/machine.js";

/** In a footprint, stands for every step by which threads may be ordered. */
export const SYNCHRONIZATION = "synchronization";

export type Relation = "sequenced" | "unsequenced" | "indeterminately sequenced";

/** Whether there is a sequence point between the evaluation of `operand` and the step of its parent. */
export function precedesSequencePoint(operand: Operation): boolean {
  const { form, sharedAccess } = operand.parent as Operation;
  if (form === "sequence" || form === "conditional") return operand.position === 0;
  return (form === "call" && !sharedAccess) || form === "element" || form === "list";
}

/** How two different operations of one full expression are ordered. For an assignment, it is its store that counts. */
export function relation(one: Operation, other: Operation): Relation {
  const [earlier, later] = one.id < other.id ? [one, other] : [other, one];
  let sequencePoint = false;
  let common = earlier;
  for (; common.id < later.id; common = common.parent as Operation) sequencePoint ||= precedesSequencePoint(common);
  // An operator follows the values of its operands, but not their side effects (6.5p1).
  if (common === later) return earlier.access?.kind === "write" && !sequencePoint ? "unsequenced" : "sequenced";
  if (common.form === "sequence" || common.form === "conditional") return "sequenced";
  const isBody = ({ isCall, sharedAccess }: Operation): boolean => isCall && !sharedAccess;
  return common.form === "list" || isBody(one) || isBody(other) ? "indeterminately sequenced" : "unsequenced";
}

/** What one watched operation has touched. */
export interface Touch {
  readonly operation: Operation;
  /** For an access: the block and the bits in it, or null and the slot. */
  readonly block: Block | null;
  readonly start: number;
  readonly end: number;
  /** For an access that read a pointer: what that points to. */
  readonly pointee: Block | null;
  /** For a call. */
  readonly footprint: Footprint | null;
}

/** Records a watched access that has just been made at `place` (undefined for a slot) and has yielded `value`. */
export function recordAccess(machine: Machine, operation: Operation, place: Value, value: Value): void {
  const { storage, readsPointer } = operation.access as AccessEffect;
  const { access } = storage;
  const block = access && (place as Pointer).block;
  const start = access ? 8 * ((place as Pointer).offset + access.offset) + (access.bitField?.start ?? 0) : storage.slot;
  const end = start + (access ? (access.bitField?.width ?? 8 * access.size) : 1);
  const pointee = readsPointer ? (value as Pointer).block : null;
  record(machine, { operation, block, start, end, pointee, footprint: null });
}

/** Starts to record what a watched call touches. Only a search that reduces orders needs to know. */
export function beginWatchedCall(machine: Machine): void {
  if (!machine.driver.contests) return;
  machine.frame.recording = true;
  machine.watch(
    new Footprint(machine.memory.owner, machine.memory.nextSerial, machine.footprint),
    machine.restrictions,
  );
}

export function endWatchedCall(machine: Machine): void {
  const { frame } = machine;
  if (!frame.recording) return;
  const footprint = machine.footprint as Footprint;
  frame.recording = false;
  machine.watch(footprint.outer, machine.restrictions);
  machine.driver.contests?.addReturned(frame.operation);
  record(machine, { operation: frame.operation, block: null, start: 0, end: 0, pointee: null, footprint });
}

/** At the end of a full expression: what its calls touched was touched by the watched call around it, too. */
export function forgetTouches(machine: Machine): void {
  const { frame } = machine;
  for (let rest = frame.touched; rest && machine.footprint; rest = rest.tail)
    if (rest.head.footprint) machine.footprint = machine.footprint.absorbing(rest.head.footprint, machine.memory.owner);
  frame.touched = null;
}

function record(machine: Machine, touch: Touch): void {
  const { frame } = machine;
  for (let rest = frame.touched; rest; rest = rest.tail) {
    const earlier = rest.head;
    if (earlier.operation === touch.operation) continue;
    if (touch.footprint || earlier.footprint) compareWithCall(machine, earlier, touch);
    else compareAccesses(machine, earlier, touch);
  }
  frame.touched = cons(touch, frame.touched);
}

const writes = (touch: Touch): boolean => touch.operation.access?.kind === "write";

function compareAccesses(machine: Machine, earlier: Touch, later: Touch): void {
  if (earlier.block !== later.block || earlier.end <= later.start || later.end <= earlier.start) return;
  if (!writes(earlier) && !writes(later)) return;
  const order = relation(earlier.operation, later.operation);
  if (order === "indeterminately sequenced") machine.driver.contests?.add(earlier.operation, later.operation);
  if (order !== "unsequenced") return;
  // The fault takes both accesses, so a jump that comes before either one averts it.
  machine.driver.contests?.addUnfinished(earlier.operation, true);
  const { place } = later.operation.access as AccessEffect;
  const size = Math.ceil((later.end - later.start) / 8);
  const object = later.block
    ? describeBytes(later.block, Math.floor(later.start / 8), size)
    : quote(place, "a variable");
  const twice = writes(earlier) && writes(later);
  const message = `${twice ? "also " : ""}${writes(earlier) ? "modified" : "read"} here`;
  throw undefinedBehaviour(
    "unsequenced-access",
    { object, twice },
    { notes: [{ message, location: earlier.operation.location }] },
  );
}

function compareWithCall(machine: Machine, earlier: Touch, later: Touch): void {
  if (relation(earlier.operation, later.operation) === "sequenced") return;
  const footprints = [footprintOf(machine, earlier), footprintOf(machine, later)];
  const synchronizes =
    footprints.some(({ marks }) => marks.has(SYNCHRONIZATION)) && footprints.every(({ marks }) => marks.size > 0);
  const subject = synchronizes ? SYNCHRONIZATION : footprints[0].conflictWith(footprints[1]);
  const { contests } = machine.driver;
  if (subject === null || !contests) return;
  contests.add(earlier.operation, later.operation);
  for (const { operation, footprint } of [earlier, later])
    contests.explain(operation, subject, footprint?.marks.get(subject));
}

function footprintOf(machine: Machine, touch: Touch): Footprint {
  if (touch.footprint) return touch.footprint;
  const footprint = new Footprint(0, 0, null);
  const offset = Math.floor(touch.start / 8);
  if (touch.block)
    footprint.touch(
      touch.block,
      offset,
      Math.ceil(touch.end / 8) - offset,
      writes(touch) ? "writes" : "reads",
      machine.frame,
    );
  if (touch.pointee) footprint.touchWhole(touch.pointee, false, machine.frame);
  return footprint;
}
