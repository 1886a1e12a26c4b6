/** 6.3.2.3p5-6 under PNVI-ae-udi: pointers as integers, and integers as pointers. */

import { NOWHERE } from "../../../memory-model/block.js";
import { Pointer, UNKNOWN_BASIS } from "../../../memory-model/pointer.js";
import { withAddresses } from "../../../memory-model/representation.js";
import { type Bytes, canonical, type Integer } from "../../../memory-model/values.js";
import { describeBlock } from "../../catalogue/descriptions.js";
import { tolerate } from "../../catalogue/index.js";
import { notePointerUse } from "../../concurrency/plain-accesses.js";
import { Incomplete } from "../../diagnostics.js";
import type { Machine } from "../machine/machine.js";
import { standIn } from "./layout.js";

/** 6.3.2.3p6: the address of a pointer, which exposes its block. */
export function addressOf(machine: Machine, pointer: Pointer): Integer {
  const { block } = pointer;
  const { memory } = machine;
  if (block === NOWHERE) return pointer.address;
  machine.driver.lookedAtAddress();
  machine.observer.usesBlock(block, false);
  machine.observer.readsAddress(block);
  if (!memory.isAlive(block)) {
    tolerate(machine, "dangling-pointer-value", { kind: "used", at: machine, block, source: null });
    // A dead block has given up its address; it is given one that no live block has.
    return 16 * (block.serial % 64) + 16 + pointer.offset;
  }
  if (machine.threads?.active) notePointerUse(machine.threads, block);
  if (memory.addresses.addressOf(block) === undefined) {
    const twin = standIn(machine, block);
    const addresses = memory.addresses.with(block, machine.executable.target, twin);
    if (!addresses) throw new Incomplete(`the target has no addresses left for ${describeBlock(block)}`);
    memory.addresses = addresses;
  }
  return (memory.addresses.addressOf(block) as number) + pointer.offset;
}

/** 6.3.2.3p5: a pointer into the live exposed block that holds the address, or else one that gives access to nothing. */
export function pointerAt(machine: Machine, integer: Integer): Pointer {
  const address = canonical(BigInt.asUintN(8 * machine.executable.target.pointer.size, BigInt(integer)));
  const found = typeof address === "number" ? machine.memory.addresses.find(address) : undefined;
  if (address !== 0) machine.observer.findsByAddress(found?.block ?? NOWHERE);
  if (!found) return Pointer.withoutProvenance(address);
  return new Pointer(found.block, Number(address) - found.address, 0, found.block.size, 0, UNKNOWN_BASIS);
}

/** Reading the bytes of a pointer as numbers exposes it. */
export function exposeBytes(machine: Machine, bytes: Bytes): Bytes {
  if (!bytes.pointers) return bytes;
  return withAddresses(bytes, (pointer) => addressOf(machine, pointer), machine.executable.target);
}
