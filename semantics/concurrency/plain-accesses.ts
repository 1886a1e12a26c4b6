/** What the threads must know of accesses that are not atomic, and of the ends of lifetimes. */

import type { Block } from "../../memory-model/block.js";
import { bitFieldBytes } from "../../memory-model/representation.js";
import type { Member, RecordType } from "../../memory-model/types.js";
import type { HiddenState } from "../library/hidden-state.js";
import { afterDirectStore, beforeDirectAccess } from "./direct-accesses.js";
import { notePlainStore } from "./effects.js";
import { dropHistories, restartHistories } from "./histories.js";
import type { AccessVerb } from "./races.js";
import { checkForRace } from "./races.js";
import type { Threads } from "./threads.js";

/** 5.1.2.4p25: a plain access must not race, and so comes after all that the memory model has done there. */
export function notePlainAccess(threads: Threads, block: Block, offset: number, size: number, verb: AccessVerb): void {
  if (size === 0 && verb !== "frees") return;
  const mayRace = threads.machine.executable.allowsRaces && verb !== "frees";
  if (mayRace) beforeDirectAccess(threads, { block, offset, size }, verb);
  threads.model.settle(threads, block, offset, offset + size, verb === "frees");
  const { term } = threads.machine.frame.operation;
  const place = verb !== "frees" && term && "place" in term ? term.place : null;
  const run =
    place?.kind === "member" && place.member.bitField ? bitFieldRun(place.base.type as RecordType, place.member) : null;
  const start = offset - (run?.before ?? 0);
  const end = start + (run?.size ?? size) + Number(verb === "frees");
  checkForRace(threads, { block, start, end, verb, atomic: false, isModelled: false });
  if (verb === "frees") {
    dropHistories(threads, { block, offset, size });
    threads.shared = threads.shared.delete(block.serial);
  } else if (verb !== "reads") {
    restartHistories(threads, { block, offset, size });
    if (mayRace) afterDirectStore(threads, { block, offset, size });
    notePlainStore(threads, block);
  }
}

/**
 * 7.22.3p2, 6.2.4p2: the beginning of a lifetime is a write of the whole object, so that a use by another thread must
 * happen after it. What the library makes for itself when it is first needed has been there all along.
 */
export function noteAllocation(threads: Threads, block: Block): void {
  const { storage, type } = block.origin;
  const isProgramsOwn =
    storage === "allocated" || storage === "automatic" || storage === "temporary" || (storage === "thread" && type);
  if (isProgramsOwn && block.size > 0)
    checkForRace(threads, { block, start: 0, end: block.size, verb: "allocates", atomic: false, isModelled: false });
}

/**
 * 6.2.4p2: the use of a pointer must happen before the end of the lifetime that makes it indeterminate. It counts as a
 * read of the byte after the block, which only that end writes.
 */
export function notePointerUse(threads: Threads, block: Block): void {
  const { firstDynamicSerial, settings } = threads.machine.executable;
  if (block.serial < firstDynamicSerial || settings.policy.ignores("dangling-pointer-value")) return;
  checkForRace(threads, {
    block,
    start: block.size,
    end: block.size + 1,
    verb: "reads",
    atomic: false,
    isModelled: false,
  });
}

/** 3.14p2: a run of adjacent bit-fields is one memory location. Its bytes, relative to those of `member`. */
function bitFieldRun(holder: RecordType, member: Member): { before: number; size: number } {
  const members = holder.definition.keyword === "struct" ? (holder.definition.layout?.members ?? []) : [member];
  const continues = (other: Member | undefined): boolean => (other?.bitField?.width ?? 0) > 0;
  let first = members.findIndex(({ name, offset }) => name === member.name && offset === member.offset);
  let last = first;
  while (continues(members[first - 1])) first--;
  while (continues(members[last + 1])) last++;
  const end = members[last].offset + bitFieldBytes(members[last].bitField as NonNullable<Member["bitField"]>);
  return { before: member.offset - members[first].offset, size: end - members[first].offset };
}

/** 7.1.4p5: the running library function uses state that the library does not lock. */
export function noteHiddenAccess(threads: Threads, { block, writers }: HiddenState, verb: "reads" | "writes"): void {
  if (writers.some((name) => threads.machine.executable.libraryNames.has(name)))
    checkForRace(threads, { block, start: 0, end: 1, verb, atomic: false, isModelled: false });
}
