/** What C leaves open about where objects lie. Each question is settled once, when the program first asks it. */

import type { Block, Origin } from "../../../memory-model/block.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { Choice } from "../machine/driver.js";
import type { Machine } from "../machine/machine.js";
import { isUnknown } from "./restrict.js";

/** 6.5.9p6: whether `start` happens to lie straight after `end`. All the answers of an execution fit one layout. */
export function areAdjacent(machine: Machine, end: Block, start: Block, compared: readonly [Block, Block]): boolean {
  const { memory, executable, frame } = machine;
  const choice: Choice = { kind: "adjacency", location: frame.location, blocks: compared };
  const [lower, upper] = [standIn(machine, end), standIn(machine, start)];
  const canAdjoin = memory.isAlive(lower) && memory.isAlive(upper) && !areOneObject(machine, end, start);
  const { addresses } = memory;
  const known = canAdjoin && addresses.neighbours.follows(lower, upper);
  const joined = known === undefined ? addresses.adjoining(lower, upper, executable.target) : null;
  if (!joined) {
    if (known === undefined && (addresses.isPlaced(lower) || addresses.isPlaced(upper)))
      machine.observer.keptApartByAddress();
    return machine.driver.recall(choice, known ? 1 : 0) === 1;
  }
  const adjoin = machine.chooseMidStep(2, choice) === 1;
  memory.addresses = adjoin ? joined : addresses.withNeighbours(addresses.neighbours.apart(lower, upper));
  return adjoin;
}

/** 6.4.5p7, 6.5.2.5p7: literals with the same contents are all one object, or all distinct. */
export function areOneObject(machine: Machine, one: Block, other: Block): boolean {
  const { memory, frame } = machine;
  if (memory.addresses.sharesLiterals === false || !areEqualLiterals(machine, one, other)) return false;
  if (memory.addresses.sharesLiterals) return true;
  const shares = machine.chooseMidStep(2, { kind: "literals", location: frame.location }) === 1;
  memory.addresses = memory.addresses.sharingLiterals(shares);
  return shares;
}

/** A string literal, or a compound literal of const-qualified type. */
export function isLiteral({ storage, name, readOnly }: Origin): boolean {
  return readOnly && name === "" && (storage === "string-literal" || storage === "static" || storage === "automatic");
}

function areEqualLiterals({ memory }: Machine, one: Block, other: Block): boolean {
  if (one.size !== other.size || one.origin.alignment !== other.origin.alignment) return false;
  if (![one, other].every((block) => isLiteral(block.origin) && memory.isAlive(block))) return false;
  const [a, b] = [memory.load(one, 0, one.size), memory.load(other, 0, other.size)];
  return a.data.every((byte, at) => {
    const [ours, theirs] = [a.pointers?.[at], b.pointers?.[at]];
    const isSamePointer = ours?.block === theirs?.block && ours?.offset === theirs?.offset;
    return byte === b.data[at] && a.known[at] === b.known[at] && isSamePointer;
  });
}

/** The block under which the layout knows the object: that of an equal literal, if it came first and the two are one. */
export function standIn(machine: Machine, block: Block): Block {
  const { addresses } = machine.memory;
  if (addresses.sharesLiterals === false || !isLiteral(block.origin)) return block;
  const known = [...addresses.neighbours.all(), ...addresses.live()];
  return known.find((other) => other.block === block || areOneObject(machine, other.block, block))?.block ?? block;
}

/**
 * PNVI-ae-udi: an integer at which one exposed object ends and another starts makes a pointer to the second. This is
 * what it may mean instead, and does if only that gives its use a meaning.
 */
export function asEndOfNeighbour({ memory: { addresses } }: Machine, pointer: Pointer): Pointer | null {
  const lower =
    pointer.offset === 0 && isUnknown(pointer.basis) && addresses.neighbours.of(pointer.block).below.neighbour;
  if (!lower || addresses.addressOf(lower) === undefined) return null;
  return Pointer.to(lower).plus(lower.size).basedOn(pointer.basis);
}
