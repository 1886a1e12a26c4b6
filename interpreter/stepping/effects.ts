/** What a timeline records of one rule. */
import type { Memory } from "../../memory-model/memory.js";
import type { Type } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import type { Progress } from "../../semantics/dynamic/expressions/evaluation.js";
import type { Move } from "../../semantics/dynamic/machine/driver.js";
import type { Explanation } from "../report/alternatives.js";
import type { EventView } from "./views.js";

export interface MadeChoice {
  readonly count: number;
  readonly taken: number;
  readonly explain: Explanation;
  /** Set when it is among the moves of a full expression. */
  readonly moves: readonly Move[] | null;
  /** Whether it is the user's, so that the whole operand of the move goes first. */
  readonly isWhole?: boolean;
}

/** What the last rule did. */
export interface Effects {
  /** Null for a rule that is no part of an expression. */
  move: Move | null;
  /** Every move that was possible, and how far the expression had got. */
  moves: readonly Move[];
  progress: Progress | null;
  /** What the move's operation came to. */
  result: Value;
  /** In order, an unrecorded choice among moves included. */
  choices: MadeChoice[];
  /** Whether any of them is one that a witness records. */
  forked: boolean;
  /** For a step of the scheduler: the thread that it let go on, or whose store it let reach memory. */
  scheduled: number | null;
  returned: { readonly type: Type; readonly value: Value } | null;
}

/** What a rule will do, and the memory that it will leave. */
export interface Foresight extends Effects {
  readonly memory: Memory;
  /** The first step of the schedule that it makes. */
  readonly event: EventView | null;
}

const NO_MOVES: readonly Move[] = [];

export function noEffects(): Effects {
  return {
    move: null,
    moves: NO_MOVES,
    progress: null,
    result: undefined,
    choices: [],
    forked: false,
    scheduled: null,
    returned: null,
  };
}
