/** What the threads must know of accesses that are not atomic, of lifetimes, and of the library's own state. */
import type { Block } from "../../memory-model/block.js";
import type { RecordType } from "../../memory-model/types.js";
import { keyOfOrigin } from "./lessons.js";
import { access, bitFieldRun, isWrittenOnce, type Verb } from "./races.js";
import type { Thread } from "./state.js";
import type { Threads } from "./threads.js";

export function noteAllocation(threads: Threads, block: Block): void {
  const { storage } = block.origin;
  if (block.size > 0 && isWrittenOnce(threads, block)) access(threads, block, 0, block.size, "allocates", false, true);
  if (storage !== "automatic" && storage !== "temporary") return;
  if (!threads.lessons.knows("escaped", keyOfOrigin(block.origin))) threads.privateTo.set(block, threads.current);
}

/** Whether a block is still assumed to belong to one thread; another thread's use of it teaches better. */
export function isPrivate(threads: Threads, block: Block): boolean {
  const owner = block.origin.storage === "allocated" ? undefined : threads.privateTo.get(block);
  if (owner !== undefined && owner !== threads.current) threads.lessons.require("escaped", keyOfOrigin(block.origin));
  return owner !== undefined;
}

export function notePlainAccess(threads: Threads, block: Block, offset: number, size: number, verb: Verb): void {
  if (threads.synchronizing || size === 0) return;
  const { lessons, machine } = threads;
  if (verb !== "reads" && machine.library.running && lessons.knows("observed", keyOfOrigin(block.origin)))
    lessons.learn("call", machine.library.name);
  threads.model.settle(threads, block, offset, offset + size, verb === "frees");
  const shared = threads.shared.get(block.serial);
  if (shared && shared.histories.length > 0) {
    const touched = shared.histories.filter(
      (other) => other.offset < offset + size && offset < other.offset + other.size,
    );
    for (const { key } of touched) if (lessons.knows("contended", key)) lessons.require("mixed", key);
    // Unless it races, a plain store follows all that came before, so the history starts afresh.
    if (verb !== "reads" && touched.length > 0)
      threads.shared = threads.shared.set(block.serial, {
        ...shared,
        histories: shared.histories.filter((other) => !touched.includes(other)),
      });
  }
  if (!isPrivate(threads, block)) {
    const { term } = threads.machine.frame.operation;
    const place = verb !== "frees" && term && "place" in term ? term.place : null;
    const run =
      place?.kind === "member" && place.member.bitField
        ? bitFieldRun(place.base.type as RecordType, place.member)
        : null;
    const start = offset - (run?.before ?? 0);
    const end = start + (run?.size ?? size) + Number(verb === "frees");
    access(threads, block, start, end, verb, false, verb !== "frees");
  }
  if (verb === "frees" && shared) threads.shared = threads.shared.delete(block.serial);
}

/**
 * 6.2.4p2: the use of a pointer must happen before the `free` that makes it indeterminate. It counts as a read of the
 * byte after the block, which only freeing writes.
 */
export function notePointerUse(threads: Threads, block: Block): void {
  const { executable, monitor } = threads.machine;
  if (block.origin.storage !== "allocated" || monitor?.isReading) return;
  if (!executable.settings.allow.has("dangling-pointer-value"))
    access(threads, block, block.size, block.size + 1, "reads", false, true);
}

/** A library function that shares state with another thread's calls is tried in every order with them. */
export function noteLibraryState({ lessons, machine, all, current }: Threads, cell: string, writes: boolean): void {
  const hasEnded = ({ state, lineage }: Thread, number: number): boolean =>
    number === current || (state !== "running" && lineage[number] <= (all[current].lineage[number] ?? 0));
  if (all.every(hasEnded)) return;
  if (writes) lessons.learn("cell", cell);
  if (writes || lessons.knows("cell", cell)) {
    lessons.learn("call", machine.library.name);
    machine.observeSynchronization();
  }
}
