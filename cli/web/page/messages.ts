/** What the page asks of a worker, and what it gets back. */
import type { KindOfUndefinedBehaviour, Motion, Progress, Report, Snapshot, Stop } from "../../../interpreter/index.js";
import type { Shape } from "../../graph/drawing.js";
import type { Program } from "./program.js";

export interface Position {
  readonly snapshot: Snapshot;
  readonly stop: Stop | null;
  /** The explanation of the undefined behaviour that it ends in, if it does. */
  readonly kind: KindOfUndefinedBehaviour | undefined;
}

export interface Service {
  explore(program: Program): Promise<Report>;
  /** The state graph of the last search. */
  draw(): Promise<Shape>;
  /** Tries briefly to learn the length of an execution, and goes to `position`, or else to its end. */
  open(program: Program, witness: string | undefined, position: number | undefined): Promise<Position>;
  move(motion: Omit<Motion, "signal">): Promise<Position>;
  seek(position: number): Promise<Position>;
  seekEvent(serial: number): Promise<Position>;
  count(): Promise<Position>;
  choose(fork: number, alternative: number): Promise<Position>;
}

/** A worker is given one request at a time; "stop" asks it to finish that early. */
export type Request = { readonly method: keyof Service; readonly parameters: readonly unknown[] } | "stop";

/** What a worker tells while it is at work. */
export type News = { readonly progress: Progress } | { readonly readsInput: true };

export type Reply = News | { readonly result: unknown } | { readonly error: string };
