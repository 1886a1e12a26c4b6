/** 6.2.4: the beginning and the end of an object's lifetime, and what the end does to pointers. */

import type { Block, Origin } from "../../../memory-model/block.js";
import { NOWHERE } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { tolerate, UndefinedBehaviour } from "../../catalogue/index.js";
import { noteAllocation, notePlainAccess, notePointerUse } from "../../concurrency/plain-accesses.js";
import type { Term } from "../../core/traverse.js";
import { BLOCK_COST, requireRoom } from "../machine/limits.js";
import type { Machine } from "../machine/machine.js";
import { keepFreed } from "./freed.js";
import { LARGE_OBJECT, watchObject } from "./stack-use.js";

/** 6.2.4p2: an object is a block of its own, distinct from every other. */
export function allocateObject(machine: Machine, size: number, origin: Origin, zeroed: boolean): Block {
  const { memory, executable } = machine;
  const used = memory.liveBytes + BLOCK_COST * memory.liveCount;
  if (size >= LARGE_OBJECT && origin.storage === "automatic") watchObject(machine, size, origin);
  requireRoom(origin.name, size, used, executable.settings.maxMemory, origin.location);
  const block = memory.allocate(size, origin, zeroed);
  machine.observer.allocated(block);
  if (machine.threads?.active) noteAllocation(machine.threads, block);
  return block;
}

/** To other threads, the end of a lifetime is a write of the whole object. */
export function releaseObject(machine: Machine, block: Block, location: Location): void {
  machine.observer.usesBlock(block, true);
  if (machine.memory.addresses.neighbours.hasNeighbour(block)) machine.observer.leavesNeighbour();
  if (machine.threads?.active) notePlainAccess(machine.threads, block, 0, block.size, "frees");
  keepFreed(machine, block);
  machine.memory.release(block, location);
}

/** 6.2.4p2: the value of a pointer may be used only while the object that it points to is alive. */
export function usePointer(machine: Machine, pointer: Pointer, source: Term): Pointer {
  const { block } = pointer;
  if (block === NOWHERE) return pointer;
  machine.observer.usesBlock(block, false);
  if (machine.memory.isAlive(block)) {
    if (machine.threads?.active) notePointerUse(machine.threads, block);
    return pointer;
  }
  try {
    tolerate(machine, "dangling-pointer-value", { kind: "used", at: machine, block, source });
  } catch (thrown) {
    if (!(thrown instanceof UndefinedBehaviour)) throw thrown;
    machine.failSoon(thrown);
  }
  return pointer;
}
