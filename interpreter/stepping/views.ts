/** What a stepper shows. All of it is plain data, which can be sent to another thread or kept after moving on. */
import type { Location, Note, Outcome, ScheduleEntry } from "../report/report.js";

export interface ValueView {
  readonly type: string;
  /** As a debugger prints it, parts included. */
  readonly text: string;
  /** Set for a scalar that has no value, and for an aggregate none of whose bytes has one. */
  readonly indeterminate?: true;
  /** For an integer: its value, and the bits of its type. */
  readonly integer?: { readonly decimal: string; readonly width: number };
  /** The same for a finite floating value, without its fraction. */
  readonly truncated?: ValueView["integer"];
  /** For a pointer into a block: the block's `id`, and whether it is just `past` the object that it came from. */
  readonly target?: {
    readonly block: number;
    readonly offset: number;
    readonly dangling: boolean;
    readonly past: boolean;
  };
  /** The members or the first elements, and how many elements are left out. */
  readonly parts?: readonly PartView[];
  readonly omitted?: number;
  /** Set for an array of `char`. */
  readonly isText?: true;
}

export interface PartView {
  /** `.next` or `[2]`. */
  readonly label: string;
  /** From the start of the block. */
  readonly offset: number;
  readonly value: ValueView;
  /** Set for a member that points to its own struct's type, or is an array of such pointers. */
  readonly isLink?: true;
}

/** How to read some bytes: `count` units of `size` bytes, from `skip` bytes past an address. A string has its own size. */
export interface Units {
  readonly kind: "integer" | "floating" | "address" | "string";
  readonly size: number;
  readonly count: number;
  readonly skip: number;
}

export interface Examination {
  /** The name and the size of the block. */
  readonly object: string;
  readonly size: number;
  /** Fewer than were asked for, if the block ends. */
  readonly items: readonly { readonly offset: number; readonly value: ValueView }[];
  /** What to skip to go on after them. */
  readonly skip: number;
}

export interface VariableView {
  readonly name: string;
  readonly isParameter: boolean;
  /** Its block's `id`; a scalar whose address is never taken has none. */
  readonly block: number | null;
  readonly value: ValueView;
}

export interface FrameView {
  readonly function: string;
  readonly location: Location;
  /** In the order of their declarations. */
  readonly variables: readonly VariableView[];
}

export interface ThreadView {
  /** Thread 0 runs `main`. */
  readonly number: number;
  /** The function that it started in. */
  readonly name: string;
  readonly state: "running" | "ready" | "blocked" | "finished" | "joined";
  /** Its innermost calls, innermost first, and how many there are in all. */
  readonly frames: readonly FrameView[];
  readonly depth: number;
  /** Names its innermost call, for `Stepper.isSameCall`. */
  readonly call: number;
}

/** A step of the schedule so far. */
export interface EventView extends ScheduleEntry {
  /** The position just after it; null if the rules up to there have not been counted. */
  readonly position: number | null;
  /** Its number among them all, from 1. */
  readonly serial: number;
}

/** One call: by default the innermost, of the thread that ran last. */
export interface Focus {
  readonly thread?: number;
  /** Counted from the innermost. */
  readonly frame?: number;
}

export interface BlockView {
  /** The same throughout one execution. */
  readonly id: number;
  readonly storage: string;
  /** Its identifier, or the function that allocated it; empty for a literal. */
  readonly name: string;
  /** "`x`", or "the block from `malloc` at line 9". */
  readonly description: string;
  readonly size: number;
  readonly location: Location | null;
  /** Null once its lifetime has ended. */
  readonly value: ValueView | null;
  readonly endedAt: Location | null;
}

export interface MemoryView {
  /** The live blocks of the program that are no variable of a frame shown, and the dead ones that are pointed to. */
  readonly blocks: readonly BlockView[];
  readonly omitted: number;
}

/** The rule that applies next, and the term that it rewrites. */
export interface RedexView {
  readonly rule: string;
  readonly clause: string;
  readonly location: Location;
  readonly text: string;
  /** The value that it gives, when it gives one at once. */
  readonly result: string | null;
}

/** One item of the `k` cell: what waits for the value of the item before it, which is written as `□`. */
export interface ContinuationItem {
  readonly function: string;
  readonly text: string;
  readonly location: Location;
}

/** The objects that the present full expression has accessed, and the stores that it has yet to make. */
export interface AccessSets {
  readonly read: readonly Note[];
  readonly written: readonly Note[];
  readonly pending: readonly Note[];
}

export interface ForkView {
  /** An order of evaluation, or any other choice: of a thread, a store to read from, a library function's result. */
  readonly kind: "order" | "choice";
  /** False for an order that is known to make no difference. */
  readonly matters: boolean;
  readonly count: number;
  /** The alternative that going forwards takes. */
  readonly taken: number;
  /** The first few of the `count` alternatives. */
  readonly alternatives: readonly (Note & { readonly isOfThread?: boolean })[];
}

/** How an execution ended: in an outcome, or for a reason that is none. */
export type Ending =
  { readonly outcome: Outcome } | { readonly limit: string; readonly advice?: string; readonly location: Location };

/**
 * Stops before a line or a function, if `condition` is not zero there; or once a watched expression has changed.
 * `byLocation` watches the object that the expression designates now, until its lifetime ends.
 */
export type BreakpointRequest =
  | { readonly file?: string; readonly line: number; readonly condition?: string }
  | { readonly function: string; readonly condition?: string }
  | ({ readonly watch: string; readonly byLocation?: boolean; readonly condition?: string } & Focus);

export interface Breakpoint {
  readonly number: number;
  /** Where it stops; null for a watchpoint. */
  readonly location: Location | null;
  /** The watched expression. */
  readonly expression: string | null;
  readonly byLocation: boolean;
  readonly condition: string | null;
  readonly enabled: boolean;
}

/** Its focus is the call that `over` and `out` are relative to. */
export interface Motion extends Focus {
  /**
   * How far: one `rule`; to another `line` of any thread; the same `over` calls; `out` of a call; to a `fork` whose choice may matter;
   * to a `breakpoint`; or to the `end`, which alone passes breakpoints by.
   */
  readonly by: "rule" | "line" | "over" | "out" | "fork" | "breakpoint" | "end";
  readonly backwards?: boolean;
  readonly signal?: AbortSignal;
}

/** Why a motion stopped. */
export type Stop =
  | { readonly reason: "arrived" | "start" | "end" | "cexplore_break" }
  | { readonly reason: "returned"; readonly value: ValueView }
  | { readonly reason: "breakpoint" | "out-of-scope"; readonly breakpoint: Breakpoint }
  | { readonly reason: "watchpoint"; readonly breakpoint: Breakpoint; readonly old: string; readonly new: string }
  | { readonly reason: "limit"; readonly message: string; readonly advice?: string };

/** An expression, a breakpoint or a choice that makes no sense here. The stepper stays as it was. */
export class SteppingError extends Error {}
