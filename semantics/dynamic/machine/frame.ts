/**
 * The `k` and `env` cells of one call. Frames form a list that configurations share: a machine writes in place to
 * the frame that carries its `owner`, and copies any other first. Everything that a frame points to is immutable,
 * apart from its own `slots`.
 */
import type { Block } from "../../../memory-model/block.js";
import type { List } from "../../../memory-model/list.js";
import type { Location } from "../../../memory-model/location.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import type { Remark } from "../../remark.js";
import type { Waiting } from "../calls/library-calls.js";
import type { Checkpoint } from "../calls/nonlocal-jumps.js";
import type { VariableArguments } from "../calls/variadic.js";
import type { Operation } from "../code/operation.js";
import type { Instruction, Routine } from "../code/routine.js";
import type { Progress } from "../expressions/evaluation.js";
import type { Touch } from "../expressions/sequencing.js";

/** A full expression that waits for one of its statement expressions. */
export interface Suspension {
  readonly at: number;
  readonly progress: Progress | null;
  readonly touched: List<Touch>;
  readonly temporaries: List<Block>;
}

/** What few calls need. It lasts until the call returns. */
export interface Belongings {
  readonly variadic: VariableArguments | null;
  readonly checkpoints: readonly Checkpoint[];
  /** The `va_list` objects that it has started and has yet to end. */
  readonly openLists: readonly { readonly list: Pointer; readonly startedAt: Remark<Location> }[];
  /** The blocks of the above, and those from `alloca`. */
  readonly blocks: List<Block>;
}

export const NO_BELONGINGS: Belongings = { variadic: null, checkpoints: [], openLists: [], blocks: null };

/** An engine that has the slots of a frame in a form of its own while it runs. */
export interface SlotKeeper {
  /** Puts their values back. */
  recall(slots: Value[]): void;
}

export class Frame {
  /** The number of the operation that is running, or that it waits in. */
  at = 0;
  /** The value of the call at `at`, once that has returned. */
  result: Value = undefined;
  /** The library function called at `at`, when that has more to do; before it, any that it called itself. */
  waiting: List<Waiting> = null;

  /** How far the instruction has got, when it is taken a step at a time. */
  progress: Progress | null = null;
  /**
   * In place of `progress`, when an engine takes the instruction whole from left to right: while the frame waits in the
   * call at `at`, the operands computed before it.
   */
  saved: readonly Value[] | null = null;

  /** The `read` and `written` cells: what the accesses of this full expression have touched. */
  touched: List<Touch> = null;
  /** 6.2.4p8: the objects that live until this full expression ends. */
  temporaries: List<Block> = null;
  suspended: List<Suspension> = null;
  belongings = NO_BELONGINGS;
  /** Null between two steps. */
  keeper: SlotKeeper | null = null;

  constructor(
    readonly owner: number,
    readonly routine: Routine,
    readonly caller: Frame | null,
    readonly depth: number,
    private readonly values: Value[],
  ) {}

  /** By `Local.slot`. A variable that lives here is indeterminate while its slot is `undefined`. */
  get slots(): Value[] {
    if (this.keeper !== null) this.recallSlots();
    return this.values;
  }

  recallSlots(): void {
    const { keeper } = this;
    this.keeper = null;
    keeper?.recall(this.values);
  }

  get operation(): Operation {
    return this.routine.operations[this.at];
  }

  get instruction(): Instruction {
    return this.routine.instructions[this.operation.instruction];
  }

  get location(): Location {
    return this.operation.location;
  }

  copyFor(owner: number, caller: Frame | null = this.caller): Frame {
    const copy = new Frame(owner, this.routine, caller, this.depth, this.slots.slice());
    copy.takePositionOf(this);
    copy.result = this.result;
    copy.waiting = this.waiting;
    copy.belongings = this.belongings;
    return copy;
  }

  /** Moves to where `other`, a frame of the same routine, is in its evaluation. */
  takePositionOf(other: Frame): void {
    this.at = other.at;
    this.progress = other.progress;
    this.saved = other.saved;
    this.touched = other.touched;
    this.temporaries = other.temporaries;
    this.suspended = other.suspended;
  }
}
