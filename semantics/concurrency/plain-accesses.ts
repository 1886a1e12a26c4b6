/** What the threads must know of accesses that are not atomic, and of the ends of lifetimes. */

import type { Block } from "../../memory-model/block.js";
import { bitFieldBytes } from "../../memory-model/representation.js";
import type { Member, RecordType } from "../../memory-model/types.js";
import type { AccessVerb } from "./races.js";
import { checkForRace } from "./races.js";
import type { Threads } from "./threads.js";

/** 5.1.2.4p25: a plain access must not race, and so comes after all that the memory model has done there. */
export function notePlainAccess(threads: Threads, block: Block, offset: number, size: number, verb: AccessVerb): void {
  if (size === 0) return;
  threads.model.settle(threads, block, offset, offset + size, verb === "frees");
  const { term } = threads.machine.frame.operation;
  const place = verb !== "frees" && term && "place" in term ? term.place : null;
  const run =
    place?.kind === "member" && place.member.bitField ? bitFieldRun(place.base.type as RecordType, place.member) : null;
  const start = offset - (run?.before ?? 0);
  const end = start + (run?.size ?? size) + Number(verb === "frees");
  checkForRace(threads, { block, start, end, verb, atomic: false, isModelled: false });
  if (verb === "frees") threads.shared = threads.shared.delete(block.serial);
  else if (verb !== "reads") restartHistories(threads, block, offset, offset + size);
}

/** A plain store follows all that came before, so the history of an atomic object there starts afresh. */
function restartHistories(threads: Threads, block: Block, start: number, end: number): void {
  const shared = threads.shared.get(block.serial);
  if (!shared || shared.histories.length === 0) return;
  const histories = shared.histories.filter(({ offset, size }) => offset >= end || offset + size <= start);
  if (histories.length < shared.histories.length)
    threads.shared = threads.shared.set(block.serial, { ...shared, histories });
}

/**
 * 6.2.4p2: the use of a pointer must happen before the `free` that makes it indeterminate. It counts as a read of the
 * byte after the block, which only freeing writes.
 */
export function notePointerUse(threads: Threads, block: Block): void {
  if (block.origin.storage !== "allocated" || threads.machine.executable.settings.allow.has("dangling-pointer-value"))
    return;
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
