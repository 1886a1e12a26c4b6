import type { Location } from "./location.js";
import { type Shape, shapeOf } from "./shape.js";
import type { Type } from "./types.js";

/** 6.2.4, and the things besides objects that a pointer can point to. */
export type Storage =
  | "static"
  | "thread"
  | "automatic"
  | "temporary"
  | "allocated"
  | "string-literal"
  | "stream"
  | "arguments"
  | "function"
  | "label"
  | "checkpoint"
  | "restriction"
  | "hidden"
  | "nowhere";

/** What helps a report to name a block. None of it has a meaning. */
export interface Naming {
  /** Whether the program has several files, so that a line alone does not say where it came from. */
  readonly isAmongFiles?: boolean;
  /** For allocated storage: what the program took the result to point to, and whether it was a caller that did. */
  readonly takenFor?: Type;
  readonly dependsOnCaller?: boolean;
}

/** What a block is, apart from its size: many blocks may share one description. */
export class Origin {
  /** The declared type as 6.5p7 sees it. */
  readonly shape: Shape | null;
  /** Whether stores leave a `Stamp`: in allocated storage to give it a type, in a union to say which member is active. */
  readonly stamped: boolean;

  constructor(
    readonly storage: Storage,
    /** The identifier it was declared with, or the function that allocated it. */
    readonly name: string,
    /** The declared type, which allocated storage lacks. */
    readonly type: Type | null,
    readonly alignment: number,
    /** Whether no part of it may be modified after its initialization. */
    readonly readOnly: boolean,
    readonly location: Location | null,
    readonly naming?: Naming,
  ) {
    this.shape = type && shapeOf(type);
    this.stamped = this.shape ? this.shape.hasUnion : storage === "allocated" || storage === "restriction";
  }
}

/**
 * The identity of one object during one lifetime. A `Memory` says whether it is alive and what it holds.
 * Blocks are compared by identity, and their numbers mean nothing to the program.
 */
export class Block {
  constructor(
    /** Greater than that of every block allocated before it in the same execution. */
    readonly serial: number,
    readonly size: number,
    readonly origin: Origin,
  ) {}

  /** What it takes of the program's memory. The record of a restricted pointer's accesses is not the program's. */
  get weight(): number {
    return this.origin.storage === "restriction" ? 0 : this.size;
  }
}

/** The block of null pointers and of pointers with no provenance. It is never alive. */
export const NOWHERE = new Block(0, 0, new Origin("nowhere", "", null, 1, true, null));
