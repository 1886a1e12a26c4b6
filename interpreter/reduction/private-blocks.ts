/**
 * The shortcut `private-blocks`: accesses to a thread's own automatic objects are not recorded, and nor are those to
 * the array that it keeps the identifiers of its threads in, wherever that is.
 *
 * It assumes that no other thread uses such a block, and one thread cannot race with itself. The first access by
 * another thread refutes that for every block of the same declaration, before anything is made of the execution.
 */

import type { Block } from "../../memory-model/block.js";
import type { SharedAccess } from "../../semantics/concurrency/races.js";
import type { Segments } from "../../semantics/concurrency/segments.js";
import { NO_SEGMENTS, segmentsOver } from "../../semantics/concurrency/segments.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import { libraryFunction } from "../../semantics/library/index.js";
import { keyOfBlock } from "./keys.js";
import type { Locksets, TunedRecord } from "./locksets.js";
import type { Assumption, Refinement } from "./refinement.js";

const MOST_ADOPTED = 1024;

export class PrivateBlocks {
  private readonly stayPrivate: Assumption<string>;
  private owners = new WeakMap<Block, number>();
  /** Null once a pass is over, since its paths must then meet the races that they met before an adoption. */
  adopted: Map<Block, number> | null = new Map();

  constructor(
    refinement: Refinement,
    isOn: boolean,
    private readonly locksets: Locksets,
  ) {
    this.stayPrivate = refinement.assume(isOn);
  }

  /** Between two passes. */
  settle(): void {
    this.owners = new WeakMap();
    this.adopted = new Map();
  }

  allocated(block: Block, thread: number): void {
    const { storage } = block.origin;
    if ((storage === "automatic" || storage === "temporary") && this.stayPrivate.holds(keyOfBlock(block)))
      this.owners.set(block, thread);
  }

  /** Whether an access by the running thread needs no check. */
  excuses(threads: Threads, { block, verb }: SharedAccess): boolean {
    const { current, machine } = threads;
    const maker = block.origin.storage === "allocated" ? undefined : this.owners.get(block);
    if (
      maker === undefined &&
      verb === "writes" &&
      machine.actor &&
      libraryFunction(machine.actor)?.traits.startsThread
    )
      this.adopt(block, current);
    const owner = maker ?? this.adopted?.get(block);
    if (owner === undefined) return false;
    if (owner !== current) this.stayPrivate.spoil(keyOfBlock(block));
    if (maker !== undefined || threads.segmentsOf(block) === NO_SEGMENTS) return true;
    // This execution has records from before the block was adopted.
    const isOwn = ({ thread, anonymous }: TunedRecord): boolean => thread === owner && !anonymous;
    if (!segmentsOver(threads.segmentsOf(block) as Segments<TunedRecord>).every(({ records }) => records.every(isOwn)))
      return false;
    threads.setSegments(block, NO_SEGMENTS);
    return true;
  }

  /** With locksets, every access so far has left a record. */
  private adopt(block: Block, thread: number): void {
    const key = keyOfBlock(block);
    if (
      this.adopted?.has(block) === false &&
      this.adopted.size < MOST_ADOPTED &&
      this.stayPrivate.holds(key) &&
      this.locksets.suffice.holds(key)
    )
      this.adopted.set(block, thread);
  }
}
