/**
 * Equivalent to `checkForRace`, with the records that the shortcuts among threads need and without those that they can
 * spare. A race is reported only between two records on vector clocks, by the rule itself.
 */

import type { Block } from "../../memory-model/block.js";
import type { AccessVerb, SharedAccess } from "../../semantics/concurrency/races.js";
import {
  beginEpoch,
  isSameRecord,
  mayRace,
  presentEpoch,
  race,
  siteOf,
  subsumes,
} from "../../semantics/concurrency/races.js";
import type { Segment, Segments } from "../../semantics/concurrency/segments.js";
import { segmentsOver, withRecord } from "../../semantics/concurrency/segments.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { Shortcut, Shortcuts } from "../shortcuts.js";
import { AtomicOnly } from "./atomic-only.js";
import { keyOfBlock } from "./keys.js";
import type { Locksets, TunedRecord } from "./locksets.js";
import { holdAlike, isBefore, isJustMade } from "./locksets.js";
import type { PersistentSets } from "./persistent-sets.js";
import { PrivateBlocks } from "./private-blocks.js";
import type { Refinement } from "./refinement.js";
import type { Symmetry } from "./symmetry.js";
import { WriteOnce } from "./write-once.js";

function isSame(one: TunedRecord, other: TunedRecord): boolean {
  return (
    isSameRecord(one, other) &&
    one.byLockset === other.byLockset &&
    one.anonymous === other.anonymous &&
    one.owner === other.owner &&
    one.isModelled === other.isModelled
  );
}

export class RaceRecords {
  readonly locksets: Locksets;
  readonly persistentSets: PersistentSets;
  readonly privateBlocks: PrivateBlocks;
  private readonly writeOnce: WriteOnce;
  private readonly atomicOnly: AtomicOnly;
  private readonly latest: Record<AccessVerb, TunedRecord | null> = {
    allocates: null,
    reads: null,
    writes: null,
    frees: null,
  };

  /** The shortcuts that it serves. Without any of them, the rule keeps its own records. */
  static readonly SERVES: readonly Shortcut[] = [
    "persistent-sets",
    "locksets",
    "private-blocks",
    "write-once",
    "atomic-only",
  ];

  constructor(
    refinement: Refinement,
    shortcuts: Shortcuts,
    locksets: Locksets,
    persistentSets: PersistentSets,
    private readonly symmetry: Symmetry | null,
  ) {
    this.locksets = locksets;
    this.persistentSets = persistentSets;
    this.privateBlocks = new PrivateBlocks(refinement, shortcuts.has("private-blocks"), locksets);
    this.writeOnce = new WriteOnce(refinement, shortcuts.has("write-once"), locksets);
    this.atomicOnly = new AtomicOnly(refinement, shortcuts.has("atomic-only"), persistentSets);
  }

  allocated(threads: Threads, block: Block): void {
    this.privateBlocks.allocated(block, threads.current);
  }

  access(threads: Threads, access: SharedAccess): void {
    if (!access.isModelled) {
      if (access.verb !== "reads") this.persistentSets.writes(threads, access.block);
      this.atomicOnly.plainAccess(threads, access);
    }
    if (this.privateBlocks.excuses(threads, access)) return;
    if (!access.isModelled) this.persistentSets.commuting?.accesses(threads, access);
    this.check(
      threads,
      access,
      access.isModelled ? this.atomicOnly.needsRecord(threads, access) : access.verb !== "frees",
    );
  }

  private check(threads: Threads, access: SharedAccess, needsRecord: boolean): void {
    const { locksets, writeOnce } = this;
    const { block, start, end, verb, atomic, isExcused, isModelled } = access;
    const { current, thread } = threads;
    const segments = threads.segmentsOf(block) as Segments<TunedRecord>;
    const byLockset = locksets.applyTo(threads, access);
    const epoch = byLockset ? locksets.clocks[current][current] : presentEpoch(threads);
    let known = start;
    for (const segment of segmentsOver(segments, start, end)) {
      for (const earlier of segment.records) {
        const conflicts = mayRace(earlier, access);
        if (conflicts && this.symmetry?.joiner === current && (earlier.thread !== current || earlier.anonymous))
          this.symmetry.refute();
        const isOrdered = locksets.precedes(earlier, threads, conflicts);
        if (earlier.thread !== current) {
          if (!isOrdered && conflicts) this.unordered(threads, access, earlier, segment);
        } else if (segment.start <= known && earlier.epoch === epoch && earlier.byLockset === byLockset) {
          const isAlike = (!byLockset || holdAlike(earlier.held, thread.held)) && (!earlier.isModelled || isModelled);
          const standsFor = subsumes(earlier, access) && (earlier.verb !== "allocates" || writeOnce.appliesTo(block));
          if (isAlike && standsFor) known = segment.end;
        }
      }
    }
    if (verb !== "allocates" && writeOnce.appliesTo(block)) {
      if (verb === "reads" && !atomic) return;
      if (verb !== "reads" && known < Math.min(end, block.size)) writeOnce.refute(block);
    }
    if (!needsRecord || known >= end) return;
    const { held } = thread;
    const mayBeAnonymous = byLockset && (held.length > 0 || this.symmetry?.hasKin(current));
    const anonymous = mayBeAnonymous ? locksets.anonymityOf(access, held.length > 0) : null;
    const made: TunedRecord = {
      thread: current,
      epoch: byLockset ? epoch : beginEpoch(threads),
      verb,
      atomic,
      isExcused,
      site: siteOf(threads),
      byLockset,
      held,
      anonymous,
      owner: anonymous && held.length === 0 ? threads.machine.owner : 0,
      isModelled,
    };
    // A loop's records are one object.
    const last = this.latest[verb];
    const added = last?.held === held && isSame(last, made) ? last : made;
    this.latest[verb] = added;
    const survives = (earlier: TunedRecord): boolean =>
      !isBefore(earlier, thread, locksets.clocks[current]) ||
      !subsumes(added, earlier) ||
      (isModelled && !earlier.isModelled) ||
      (earlier.owner !== 0 && added.owner === 0 && !isJustMade(earlier, threads));
    threads.setSegments(block, withRecord(segments, start, end, added, survives, isSame));
  }

  private unordered(threads: Threads, access: SharedAccess, earlier: TunedRecord, segment: Segment): void {
    if (earlier.byLockset) this.locksets.suffice.spoil(keyOfBlock(access.block));
    else if (earlier.verb === "allocates" && this.writeOnce.appliesTo(access.block))
      this.writeOnce.refute(access.block);
    else if (!this.persistentSets.commuting?.mayBeOrdered()) {
      race(threads, access, earlier, segment);
      // The race is passed. An allocation cannot change places with the access, and hidden state is a library cell.
      const hasOrders =
        threads.machine.executable.allowsRaces &&
        earlier.verb !== "allocates" &&
        access.block.origin.storage !== "hidden";
      if (hasOrders && !(access.isModelled && earlier.isModelled)) this.persistentSets.wholeObjects.refute();
    }
  }
}
