/** What C leaves open, and whoever settles it. */

import type { Block } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import type { Fault } from "../../catalogue/index.js";
import type { Event } from "../../concurrency/events.js";
import type { ThreadMove } from "../../concurrency/scheduler.js";
import type { Thread } from "../../concurrency/state.js";
import type { Diagnostic } from "../../diagnostics.js";
import type { ByteString } from "../../library/interface.js";
import type { Operation } from "../code/operation.js";
import type { Machine } from "./machine.js";

/** One way for a full expression to go on: an operation's rule, an assignment's store, or the start of an initializer. */
export interface Move {
  readonly kind: "step" | "store" | "begin";
  readonly operation: Operation;
}

/** The facts of a choice. Its alternatives are numbered from 0, in the order of the list if it has one. */
export type Choice =
  | { readonly kind: "order"; readonly moves: readonly Move[] }
  /** `threads` goes on changing, so it is of use only while the choice is being made. */
  | { readonly kind: "schedule"; readonly moves: readonly ThreadMove[]; readonly threads: readonly Thread[] }
  /** How an atomic operation goes. The "latest" way is the one that plain interleaving has. */
  | { readonly kind: "atomic"; readonly location: Location; readonly ways: readonly AtomicWay[] }
  /** 6.5.9p6: under alternative 1, one of the blocks follows the other. */
  | { readonly kind: "adjacency"; readonly location: Location; readonly blocks: readonly [Block, Block] }
  /** 6.4.5p7: under alternative 1, literals with the same contents are one object. */
  | { readonly kind: "literals"; readonly location: Location }
  | {
      readonly kind: "library";
      readonly location: Location;
      readonly name: string;
      readonly meaning: (alternative: number) => string;
    };

export type AtomicWay = "latest" | "reads older" | "stores earlier" | "spurious";

/** Whoever runs a machine: it makes the choices, and hears of what is no part of the state. */
export interface Driver {
  /** A number from 0 up to `count`, which is at least 2. A real machine would take one of the first `usual`. */
  choose(count: number, choice: Choice, usual: number): number;
  /** Hears of a question about adjacency that the layout has `settled` already, and gives that answer back. */
  recall(choice: Choice, settled: number): number;
  /** True, but for the replay of a witness that was made before streams, barriers and cycles of waits bore on its choices. */
  ordersInFull(): boolean;
  /** Hears of a choice of thread that the observer has made for it. */
  follow(alternative: number): void;
  /** Whether the machine should stop at choices, so that the other alternatives can start from there. */
  readonly forks: boolean;
  /** For a debugger: sees the moves that a full expression allows, and may take another than the `usual` one. */
  readonly steer?: (
    moves: readonly Move[],
    usual: (machine: Machine, moves: readonly Move[]) => Move | null,
  ) => Move | null;

  /** Hears of each step of a schedule. */
  happened(event: Event): void;
  /** For fairness: the threads and buffers that could have moved and did not, and a choice that may not recur for ever. */
  readonly scheduled: ((passedOver: bigint) => void) | null;
  wasUnfair(): void;
  /** A step has printed, or changed something for which another thread could be waiting or spinning. */
  hadEffect(): void;

  /** Takes the output in place of the configuration. */
  readonly output: ((descriptor: 1 | 2, text: ByteString) => void) | null;
  warn(message: string, location: Location, kind?: Diagnostic["kind"]): void;
  usedAllowance(name: string, location: Location): void;
  /** The execution is about to go on from a fault that is not allowed. */
  passes(fault: Fault): void;
  lookedAtAddress(): void;
}
