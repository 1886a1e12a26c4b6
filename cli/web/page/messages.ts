/** What the page asks of a worker, and what it gets back. */
import type { KindOfUndefinedBehaviour, Motion, Progress, Report, Snapshot, Stop } from "../../../interpreter/index.js";
import type { Shape } from "../../graph/drawing.js";
import type { Program } from "./program.js";

export interface Exploration {
  readonly report: Report;
  /** The explanations of the undefined behaviours in it. */
  readonly kinds: readonly KindOfUndefinedBehaviour[];
}

export interface Position {
  readonly snapshot: Snapshot;
  readonly stop: Stop | null;
}

export interface Service {
  explore(program: Program): Promise<Exploration>;
  /** The state graph of the last search. */
  draw(): Promise<Shape>;
  /** Runs the execution to its end, so that its length is known, and then goes to `position` if there is one. */
  open(program: Program, witness: string | undefined, position: number | undefined): Promise<Position>;
  move(motion: Omit<Motion, "signal">): Promise<Position>;
  seek(position: number): Promise<Position>;
  choose(fork: number, alternative: number): Promise<Position>;
}

/** A worker is given one request at a time; "stop" asks it to finish that early. */
export type Request = { readonly method: keyof Service; readonly parameters: readonly unknown[] } | "stop";

export type Reply = { readonly progress: Progress } | { readonly result: unknown } | { readonly error: string };
