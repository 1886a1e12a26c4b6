/** The table through which generated code calls. A site goes by the rule until that has accepted its call, and from then on by the table. */
import type { Origin } from "../../../memory-model/block.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import type { CallEffect, Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Routine } from "../../../semantics/dynamic/code/routine.js";
import { deepestCaller } from "../../../semantics/dynamic/machine/limits.js";
import type { Machine } from "../../../semantics/dynamic/machine/machine.js";
import { libraryFunction } from "../../../semantics/library/index.js";
import type { LibraryFunction, Transfer } from "../../../semantics/library/interface.js";
import { FURTHEST, SiteRecord, State } from "../arena/layout.js";
import type { Residence } from "../arena/residence.js";
import { ALLOCATING } from "../library/allocation.js";
import { callByRule } from "../library/calling.js";
import { tunedFunction } from "../library/index.js";
import type { Compiled } from "../wasm/linker.js";
import type { Learning } from "./learning.js";

interface Entry {
  readonly index: number;
  /** The address of the greatest depth from which it may be called with no more ado. */
  readonly deepest: number;
}

export class Callees {
  private readonly routines = new Map<Routine, Entry>();
  private readonly functions = new Map<LibraryFunction, number>();
  private count = 0;

  constructor(
    private readonly residence: Residence,
    private readonly learning: Learning,
  ) {
    this.add(null);
  }

  private add(code: Compiled | null): number {
    const { linker } = this.residence.arena;
    linker.setEntry(this.count, code ?? linker.functionOf(callByRule));
    return this.count++;
  }

  entryOf(routine: Routine): Entry {
    let entry = this.routines.get(routine);
    if (!entry) {
      entry = { index: this.add(null), deepest: this.residence.arena.reserve(4) };
      this.routines.set(routine, entry);
    }
    return entry;
  }

  setCode(routine: Routine, code: Compiled | null): void {
    const { linker } = this.residence.arena;
    linker.setEntry(this.entryOf(routine).index, code ?? linker.functionOf(callByRule));
  }

  /** The rule has made the call of a site. `pointer` is the function's, unless the call names it. */
  called(machine: Machine, site: number, call: Operation, pointer: Pointer | null, result: Value | Transfer): void {
    const { arena, descriptors } = this.residence;
    const { callee, site: types } = call.effect as CallEffect;
    const isAccepted = types?.accepted && types.accepted === types.reached && !types.nonnull;
    if (isAccepted && types.routine) {
      const { index, deepest } = this.entryOf(types.routine);
      arena.setWord(
        deepest,
        Math.min(types.routine.watchedDepth, deepestCaller(machine.executable.settings.maxMemory), FURTHEST),
      );
      if (!pointer) return void arena.setWord(site + SiteRecord.callee, index);
      const reference = descriptors.descriptorOf(pointer.block);
      arena.words[reference >>> 2] |= State.pinned;
      this.learning.remember(site, reference, 0n, index);
    } else if (!pointer && !call.sharedAccess) {
      const library = typeof callee === "string" ? libraryFunction(callee) : isAccepted ? types.library : null;
      if (library) this.calledLibrary(machine, site, call, library, result);
    }
  }

  private calledLibrary(
    machine: Machine,
    site: number,
    { location }: Operation,
    callee: LibraryFunction,
    result: Value | Transfer,
  ): void {
    const { arena, descriptors } = this.residence;
    let index = this.functions.get(callee);
    if (index === undefined) {
      const tuned = tunedFunction(callee, machine, arena);
      index = tuned ? this.add(arena.linker.functionOf(tuned)) : 0;
      this.functions.set(callee, index);
    }
    if (index === 0) return;
    if (arena.word(site + SiteRecord.callee) === 0)
      arena.setWord(site + SiteRecord.ending, descriptors.numberOfEnding(location));
    arena.setWord(site + SiteRecord.callee, index);
    if (
      !(result instanceof Pointer) ||
      arena.word(site + SiteRecord.origin) !== 0 ||
      !Object.hasOwn(ALLOCATING, callee.name)
    )
      return;
    const origin: Origin = result.block.origin;
    if (!result.isNull && !origin.naming?.dependsOnCaller)
      arena.setWord(site + SiteRecord.origin, descriptors.origins.recordOf(origin));
  }
}
