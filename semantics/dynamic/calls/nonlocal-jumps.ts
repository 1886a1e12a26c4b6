/** 7.13: `setjmp` and `longjmp`. A `jmp_buf` holds a pointer to an empty block that names a checkpoint in some frame. */

import type { Block } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import { Pointer } from "../../../memory-model/pointer.js";
import { wholePointer } from "../../../memory-model/representation.js";
import { qualifiersAt, type Shape } from "../../../memory-model/shape.js";
import { VOLATILE } from "../../../memory-model/types.js";
import type { Bytes, Value } from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { withOwnStores } from "../../concurrency/models/buffered.js";
import { sameValue } from "../../concurrency/state.js";
import { TRANSFER, type Transfer } from "../../library/interface.js";
import type { Remark } from "../../remark.js";
import { forReport } from "../../remark.js";
import type { Local } from "../code/routine.js";
import { type Frame, NO_BELONGINGS } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";
import { abandonFullExpression, changeScope, localsInScope } from "../statements/scopes.js";
import { popFrame } from "./calls.js";
import { allocateInFrame, markerOrigin } from "./variadic.js";

export interface Checkpoint {
  readonly name: Block;
  /** The frame as it was in the call of `setjmp`, and the bytes then of those of its variables that have blocks. */
  readonly frame: Frame;
  readonly contents: readonly (Bytes | null)[];
  /** The latest `longjmp` to it, and where the variables that lost their values then are declared. */
  readonly lastJump: Remark<{ readonly location: Location; readonly forgot: readonly (Location | null)[] } | null>;
}

const CHECKPOINT = markerOrigin("checkpoint", "setjmp");

/** 7.13.1.1p2: saves the calling environment. */
export function setJump(machine: Machine, buffer: Pointer): void {
  const { frame } = machine;
  const earlier = frame.belongings.checkpoints.find((checkpoint) => checkpoint.frame.at === frame.at);
  const name = earlier?.name ?? allocateInFrame(machine, 0, CHECKPOINT);
  machine.library.store(machine.executable.types["void *"], buffer, Pointer.to(name));
  const saved = frame.copyFor(0, null);
  saved.belongings = NO_BELONGINGS;
  saved.touched = null;
  const contents = localsInScope(frame).map(({ origin, slot }) => {
    const block = origin && (frame.slots[slot] as Pointer).block;
    return block && withOwnStores(machine, block);
  });
  const others = frame.belongings.checkpoints.filter((checkpoint) => checkpoint !== earlier);
  frame.belongings = {
    ...frame.belongings,
    checkpoints: [...others, { name, frame: saved, contents, lastJump: forReport(null) }],
  };
}

/** 7.13.2.1p2: goes back to the environment that was saved, which `setjmp` then returns `value` to. */
export function longJump(machine: Machine, buffer: Pointer, value: number): Transfer {
  const { depth, checkpoint } = findCheckpoint(machine, buffer);
  const { location } = machine.frame;
  for (; machine.frame.depth > depth; popFrame(machine)) {
    abandonFullExpression(machine);
    changeScope(machine, machine.frame.instruction.scope, null);
  }
  const { frame } = machine;
  abandonFullExpression(machine);
  changeScope(machine, frame.instruction.scope, checkpoint.frame.instruction.scope);
  frame.takePositionOf(checkpoint.frame);
  const forgot = localsInScope(frame)
    .filter((local, index) =>
      forgetIfChanged(machine, local, checkpoint.frame.slots[local.slot], checkpoint.contents[index]),
    )
    .map(({ variable }) => variable.location);
  const checkpoints = frame.belongings.checkpoints.map((each) =>
    each.name === checkpoint.name ? { ...each, lastJump: forReport({ location, forgot }) } : each,
  );
  frame.belongings = { ...frame.belongings, checkpoints };
  frame.result = value;
  return TRANSFER;
}

/** 7.13.2.1p2: the buffer was filled by a call that has not ended, in a scope whose variable length arrays still live. */
function findCheckpoint(machine: Machine, buffer: Pointer): { depth: number; checkpoint: Checkpoint } {
  const name = wholePointer(machine.library.readBytes(buffer, machine.executable.target.pointer.size))?.block;
  if (name?.origin !== CHECKPOINT) throw undefinedBehaviour("invalid-longjmp", { kind: "unfilled" });
  for (let frame: Frame | null = machine.memory.isAlive(name) ? machine.frame : null; frame; frame = frame.caller) {
    for (let rest = frame.waiting; rest; rest = rest.tail) rest.head.continuation?.abandon?.(rest.head.state as never);
    const checkpoint = frame.belongings.checkpoints.find((candidate) => candidate.name === name);
    if (!checkpoint) continue;
    const isGone = ({ origin, size, slot }: Local): boolean =>
      origin !== null && size === null && !machine.memory.isAlive((checkpoint.frame.slots[slot] as Pointer).block);
    const array = localsInScope(checkpoint.frame).find(isGone)?.variable;
    if (array === undefined) return { depth: frame.depth, checkpoint };
    throw undefinedBehaviour("invalid-longjmp", { kind: "array", array });
  }
  throw undefinedBehaviour("invalid-longjmp", { kind: "returned", returnedAt: machine.memory.endOf(name) });
}

/** 7.13.2.1p3: what was changed since `setjmp`, and is not `volatile`, becomes indeterminate. Says whether any was. */
function forgetIfChanged(
  machine: Machine,
  { slot, origin, variable }: Local,
  was: Value,
  bytesThen: Bytes | null,
): boolean {
  const { slots } = machine.frame;
  if (!origin || !bytesThen) {
    if (variable.type.qualifiers & VOLATILE || sameValue(slots[slot], was)) return false;
    slots[slot] = undefined;
    return true;
  }
  const { block } = slots[slot] as Pointer;
  if (block !== (was as Pointer).block) return false;
  let forgotten = false;
  const now = withOwnStores(machine, block);
  for (let i = 0; i < block.size; i++) {
    const same =
      now.data[i] === bytesThen.data[i] &&
      now.known[i] === bytesThen.known[i] &&
      sameValue(now.pointers?.[i], bytesThen.pointers?.[i]);
    // A `jmp_buf` that is filled again stays usable: its bytes are not the program's to change.
    if (same || now.pointers?.[i]?.block.origin === CHECKPOINT) continue;
    if (qualifiersAt(block.origin.shape as Shape, i) & VOLATILE) continue;
    machine.threads?.model.settle(machine.threads, block, i, i + 1, false);
    machine.memory.fill(block, i, 1, null);
    forgotten = true;
  }
  return forgotten;
}
