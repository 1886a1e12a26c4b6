/** A function's body as a list of instructions. Each is at most one full expression, and then says where to go. */
import type { Origin } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import type { FunctionSymbol, Variable } from "../../core/program.js";
import type { Label } from "../../core/terms.js";
import type { ParameterList } from "../calls/parameters.js";
import type { Operation } from "./operation.js";

export interface Local {
  readonly variable: Variable;
  /** The slot holds the value itself when `origin` is null, and otherwise a pointer to the variable's block. */
  readonly slot: number;
  readonly origin: Origin | null;
  /** Null for a variable length array, which its declaration allocates. */
  readonly size: number | null;
  /** Whether a pointer to it can be had, or a statement expression can reach it. */
  readonly escapes: boolean;
}

/** The variables that begin and end their lifetimes together (6.2.4p6). Control that moves between scopes does both. */
export interface Scope {
  readonly parent: Scope | null;
  readonly depth: number;
  readonly locals: readonly Local[];
  readonly end: Location;
  /** Whether it is the body of a statement expression, so that leaving it by a jump abandons the expression around it. */
  readonly suspends: boolean;
}

export interface SwitchCase {
  readonly low: Integer;
  readonly high: Integer;
  readonly target: number;
}

export type Control =
  | { readonly kind: "jump"; readonly target: number; readonly repeatsLoop?: true }
  | { readonly kind: "branch"; readonly whenTrue: number; readonly whenFalse: number }
  | { readonly kind: "switch"; readonly cases: readonly SwitchCase[]; readonly otherwise: number }
  | { readonly kind: "computed-jump" }
  | { readonly kind: "return" }
  /** Ends a statement expression, whose outermost scope is `scope`. */
  | { readonly kind: "yield"; readonly scope: Scope };

export interface Instruction {
  readonly root: Operation;
  /** Those of `root`, in the order of their numbers. */
  readonly operations: readonly Operation[];
  readonly scope: Scope;
  readonly control: Control;
}

export class Routine {
  instructions: readonly Instruction[] = [];
  /** By number. */
  readonly operations: Operation[] = [];
  readonly labels = new Map<Label, number>();
  readonly locals = new Map<Variable, Local>();
  /** The slots of a new frame. */
  blankSlots: readonly Value[] = [];
  /** Only for a warning: the stack is measured when it is called from deeper than this. */
  watchedDepth = 64;
  /** Set once the function is laid out. */
  parameters!: ParameterList;

  constructor(
    /** The serial number of its function's block, which depends only on the source; -1 for the code that starts the program. */
    readonly index: number,
    readonly symbol: FunctionSymbol,
  ) {}
}

/** The instructions of its routine that control can go to from one. */
export function targetsOf(routine: Routine, { control }: Instruction): number[] {
  switch (control.kind) {
    case "jump":
      return [control.target];
    case "branch":
      return [control.whenTrue, control.whenFalse];
    case "switch":
      return [...control.cases.map(({ target }) => target), control.otherwise];
    case "computed-jump":
      return [...routine.labels.values()];
    default:
      return [];
  }
}
