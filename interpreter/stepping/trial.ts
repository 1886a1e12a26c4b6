/** One run of the function that an expression has become, on a copy of the configuration. */
import { type Block, NOWHERE, type Origin } from "../../memory-model/block.js";
import { Pointer } from "../../memory-model/pointer.js";
import type { Type } from "../../memory-model/types.js";
import { Bytes, type Value } from "../../memory-model/values.js";
import type { Variable } from "../../semantics/core/program.js";
import type { Routine } from "../../semantics/dynamic/code/routine.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import { Frame } from "../../semantics/dynamic/machine/frame.js";
import { store } from "../../semantics/dynamic/objects/access.js";
import { allocateObject } from "../../semantics/dynamic/objects/lifetimes.js";
import { initializingAccess } from "../../semantics/dynamic/statements/initialization.js";
import { localsInScope } from "../../semantics/dynamic/statements/scopes.js";
import { step } from "../../semantics/step.js";
import { type Kept, liveBlockLike, repointed, type StandIn } from "./history.js";
import { framesFrom } from "./memory.js";
import { topOf } from "./threads.js";
import { SteppingError } from "./views.js";

/** A frame of a published configuration. */
export interface Site {
  readonly configuration: Configuration;
  readonly thread: number;
  readonly frame: Frame;
}

const MOST_STEPS = 2_000_000;

export class Trial {
  readonly standIns = new Map<Block, StandIn>();

  /** `machine` is one that nothing else needs. */
  constructor(
    readonly machine: Draft,
    private readonly site: Site,
  ) {
    machine.load({ ...site.configuration, restrictions: null, ending: null });
  }

  /** `recalled` has the variables that stand for earlier values. */
  run(routine: Routine, recalled: ReadonlyMap<Variable, Kept>): { value?: Value; problem?: string } {
    const { machine } = this;
    const { thread, frame } = this.site;
    if (machine.threads) {
      // It runs as that thread, with the others standing still, so that nothing it does can race.
      Object.assign(machine.threads, { current: thread, active: false });
      Object.assign(machine.threads.thread, { state: "running", pending: null, asleepOn: null, buffer: [] });
    }
    const caller = frame.copyFor(machine.owner);
    const slots = routine.blankSlots.slice();
    for (const { variable, slot, origin, size } of routine.locals.values()) {
      const [local, kept] = [frame.routine.locals.get(variable), recalled.get(variable)];
      const value = kept
        ? repointed(kept.value(), (block) => this.revived(block, kept))
        : local && frame.slots[local.slot];
      if (!origin || local?.origin || size === null) slots[slot] = value;
      else if (local) slots[slot] = Pointer.to(this.standIn({ thread, frame, local }, origin, size));
      else slots[slot] = Pointer.to(this.holding(value, origin, size));
    }
    machine.frame = new Frame(caller.owner, routine, caller, caller.depth + 1, slots);
    for (let steps = 0; !machine.ending && machine.frame.depth > caller.depth; steps++) {
      if (steps === MOST_STEPS) return { problem: `the expression has no value after ${MOST_STEPS} steps` };
      if (machine.threads?.scheduling) return { problem: "the expression would have to wait for another thread" };
      step(machine);
    }
    const cause = machine.ending;
    if (!cause) return { value: machine.frame.result };
    if (cause.kind === "undefined") return { problem: `undefined behaviour: ${cause.behaviour.message}` };
    return { problem: cause.kind === "incomplete" ? cause.reason.message : "the expression would end the program" };
  }

  private holding(value: Value, origin: Origin, size: number): Block {
    const { machine } = this;
    const block = allocateObject(machine, size, origin, false);
    if (value instanceof Bytes) machine.memory.store(block, 0, value);
    else if (value !== undefined)
      store(
        machine,
        initializingAccess(machine.executable, origin.type as Type, null, origin),
        Pointer.to(block),
        value,
      );
    return block;
  }

  private standIn(variable: StandIn, origin: Origin, size: number): Block {
    const { frame, local } = variable;
    for (const [block, other] of this.standIns) if (other.frame === frame && other.local === local) return block;
    const block = this.holding(frame.slots[local.slot], origin, size);
    this.standIns.set(block, variable);
    return block;
  }

  /** What an earlier value's block is now. Like an address on a stack, a stand-in is found again by its depth. */
  private revived(block: Block, { firstOwn, standIns }: Kept): Block {
    const { configuration } = this.site;
    if (block === NOWHERE) return block;
    const variable = standIns.get(block);
    if (!variable) {
      if (block.serial < firstOwn) return liveBlockLike(block, configuration.memory) ?? block;
      throw new SteppingError("that value points to an object which was undone with the expression that made it");
    }
    const { thread, local } = variable;
    const frame = framesFrom(topOf(configuration, thread)).find(({ depth }) => depth === variable.frame.depth);
    if (!frame || !localsInScope(frame).includes(local))
      throw new SteppingError(`that value points to \`${local.variable.name}\`, which does not exist here`);
    return this.standIn({ thread, frame, local }, block.origin, block.size);
  }
}
