/**
 * Who must hear of accesses: the footprint of a tracked call, the records of `restrict` and of races, and the observer's
 * other clients. Each keeps a set, so hearing again of the same bytes from the same site adds nothing. Generated code
 * therefore asks the rule only the first time in an *epoch*, which ends whenever one of those sets is exchanged for another.
 * Without other threads it need not ask even then; see runtime/hearing.ts.
 */

import type { Block } from "../../../memory-model/block.js";
import type { PagedBlock } from "../../../memory-model/paged/paged-memory.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import { hasProtections } from "../../../semantics/dynamic/objects/protection.js";
import {
  forbiddenBy,
  hasLapsed,
  hasRestrictions,
  restrictionsOn,
  wayOfAccess,
} from "../../../semantics/dynamic/objects/restrict.js";
import { bears } from "../../../semantics/dynamic/objects/restrict-marks.js";
import type { Reductions } from "../../reduction/reductions.js";
import { Global, Heard, LOG, Logged, Manner, SiteRecord, State } from "../arena/layout.js";
import type { Residence } from "../arena/residence.js";
import { FOR_THE_RULE, NO_MORE, POINTER_USE } from "../runtime/hearing.js";
import { EVERY_ACCESS, FIRST_RECORDING, heardEntry, STRETCH_BITS, USE } from "../runtime/memos.js";
import type { Sites } from "./sites.js";

/** No block's serial number. */
const NEVER = 2 ** 52;
const STRETCH = 1 << STRETCH_BITS;

export class Listeners {
  private epoch = 0;
  /** True at first, so that the first `update` tells all. */
  private isListening = true;
  /** Whether somebody must hear of every access, however often it is made. */
  private hearsRepeats = false;
  private ownFrom = 0;
  private restrictions: unknown = null;

  constructor(
    private readonly residence: Residence,
    private readonly sites: Sites,
  ) {}

  /** Tells the code who listens. `isUnsettled` says that anything may have happened since it was last told. */
  update(machine: Draft, isUnsettled: boolean): void {
    const { arena } = this.residence;
    const { threads, restrictions, executable } = machine;
    const reductions = machine.observer as Reductions;
    const isAmongThreads = threads?.active === true;
    const hearsRepeats =
      reductions.hearsEveryAccess || hasProtections(machine) || (isAmongThreads && executable.allowsRaces);
    const ownFrom = isAmongThreads ? NEVER : reductions.firstOwnSerial;
    const quietFrom = hearsRepeats || hasRestrictions(machine) ? NEVER : ownFrom;
    const isSame =
      !isUnsettled &&
      hearsRepeats === this.hearsRepeats &&
      ownFrom === this.ownFrom &&
      restrictions === this.restrictions;
    arena.setWord(Global.isAlone, threads === null ? 1 : 0);
    if (isSame || (quietFrom === 0 && !this.isListening)) return;
    this.hearsRepeats = hearsRepeats;
    this.ownFrom = ownFrom;
    this.restrictions = restrictions;
    this.isListening = quietFrom > 0;
    arena.setWord(Global.listening, this.isListening ? ++this.epoch : 0);
    arena.setWord(Global.usable, ownFrom === 0 ? State.usable : 0);
    arena.setWord(Global.hearsItself, hearsRepeats || isAmongThreads ? 0 : 1);
    arena.setWord(Global.hasRestrictions, restrictions === null ? 0 : 1);
    arena.setWord(Global.mayAllocate, isAmongThreads ? 0 : 1);
    arena.setWide(Global.quietFrom, quietFrom);
    arena.setWide(Global.ownFrom, ownFrom);
  }

  private mark(site: number, reference: number, stretch: number, mask: number): void {
    const { words } = this.residence.arena;
    const at = heardEntry(site, reference, stretch) >>> 2;
    const isSame =
      words[at] === site &&
      words[at + 1] === reference &&
      words[at + 2] === stretch >>> 0 &&
      words[at + 3] === this.epoch;
    words[at] = site;
    words[at + 1] = reference;
    words[at + 2] = stretch;
    words[at + 3] = this.epoch;
    words[at + 4] = (isSame ? words[at + 4] : 0) | mask;
  }

  /** Says whether nobody need hear of any access to a block in this epoch, and if so remembers it. */
  findQuiet(machine: Draft, block: Block): boolean {
    if (!this.isListening || this.hearsRepeats) return false;
    const isConstant = block.origin.readOnly && block.serial < machine.executable.firstDynamicSerial;
    if (!isConstant && (block.serial < this.ownFrom || restrictionsOn(machine, block, "every thread").length > 0))
      return false;
    this.mark(0, this.residence.descriptors.descriptorOf(block), EVERY_ACCESS, 1);
    return true;
  }

  /** The rule has made an access, through a pointer with this reference. */
  heard(
    machine: Draft,
    site: number,
    reference: number,
    block: Block,
    start: number,
    size: number,
    writes: boolean,
  ): void {
    const inStretch = start % STRETCH;
    if (!this.isListening || this.hearsRepeats || this.findQuiet(machine, block)) return;
    const { threads, restrictions, executable, frame } = machine;
    if (restrictions !== null)
      this.residence.arena.setWord(site + SiteRecord.placeStamp, executable.stamps.number(null, frame.location) + 1);
    if (inStretch + size > STRETCH) return;
    // What is added to a counter under a lock is summed.
    if (writes && threads?.active && threads.all[threads.current].held.length > 0) return;
    if (
      hasRestrictions(machine) &&
      restrictionsOn(machine, block, "every thread").some((one) => hasLapsed(machine, one))
    )
      return;
    this.mark(site, reference, start >> STRETCH_BITS, (-1 >>> (STRETCH - size)) << inStretch);
    if (start % size === 0) this.extendRun(site, reference, start, size);
  }

  /** A run that the access does not touch gives way only if it is short. */
  private extendRun(site: number, reference: number, start: number, size: number): void {
    const { arena } = this.residence;
    const isCurrent =
      arena.word(site + SiteRecord.heardEpoch) === this.epoch &&
      arena.word(site + SiteRecord.heardReference) === reference;
    const from = isCurrent ? arena.word(site + SiteRecord.heardFrom) : start;
    const end = isCurrent ? from + arena.word(site + SiteRecord.heardLength) : start;
    const touches = from <= start + size && start <= end;
    if (!touches && end - from > STRETCH) return;
    const first = touches ? Math.min(from, start) : start;
    arena.setWord(site + SiteRecord.heardEpoch, this.epoch);
    arena.setWord(site + SiteRecord.heardReference, reference);
    arena.setWord(site + SiteRecord.heardFrom, first);
    arena.setWord(site + SiteRecord.heardLength, Math.max(touches ? end : 0, start + size) - first);
  }

  /** Precedes any rule, and the end of the code's run. */
  handOverLog(machine: Draft): void {
    const { arena, descriptors } = this.residence;
    const end = LOG + arena.word(Global.logged);
    arena.setWord(Global.logged, 0);
    for (let entry = LOG; entry < end; entry += Logged.bytes) {
      const site = arena.word(entry + Logged.site);
      const block = descriptors.blockAt(arena.word(entry + Logged.descriptor));
      const length = arena.word(entry + Logged.length) | 0;
      if (length === POINTER_USE) machine.observer.usesBlock(block, false);
      else {
        const writes = (arena.word(site + SiteRecord.manner) & Manner.writes) !== 0;
        const operation = this.sites.taskAt(site).operation as Operation;
        (machine.observer as Reductions).operandOrder?.accesses(
          block,
          arena.word(entry + Logged.start),
          length,
          writes,
          operation,
        );
      }
    }
  }

  /** What a pointer in memory holds may change at any store, so a restriction that depends on it is left to the rule. */
  findRecordings(machine: Draft, reference: number): void {
    const { residence } = this;
    const pointer = residence.descriptors.pointerOf(reference, 0, 0, 0);
    let key = FIRST_RECORDING;
    const list = (...fields: number[]): void => {
      this.mark(0, reference, key, 1);
      residence.arena.words.set(fields, (heardEntry(0, reference, key--) + Heard.shadow) >>> 2);
    };
    if (this.findQuiet(machine, pointer.block)) return void list(NO_MORE);
    for (const restriction of restrictionsOn(machine, pointer.block, "this thread")) {
      const shadow = restriction.shadow as PagedBlock;
      residence.bringIn(shadow);
      if ((restriction.home && !bears(pointer, restriction.mark)) || residence.baseOf(shadow) === 0)
        return void list(FOR_THE_RULE);
      const way = wayOfAccess(machine, restriction, pointer);
      if (way !== null) list(shadow.descriptor, way, forbiddenBy(restriction));
    }
    list(NO_MORE);
  }

  /** The rule has let a pointer to a live block be used. */
  heardUse(site: number, descriptor: number): void {
    if (this.isListening) this.mark(site, descriptor, USE, 1);
  }
}
