/** What taking one alternative of a choice means, in the user's words. */

import { NOWHERE } from "../../memory-model/block.js";
import type { Location, Note } from "../../memory-model/location.js";
import { describeBlock } from "../../semantics/catalogue/descriptions.js";
import type { ThreadMove } from "../../semantics/concurrency/scheduler.js";
import type { Thread } from "../../semantics/concurrency/state.js";
import type { AtomicWay, Choice, Move } from "../../semantics/dynamic/machine/driver.js";
import { OUTPUTS } from "../../semantics/dynamic/machine/output.js";
import type { Dependence, Reason } from "../reduction/dependence.js";
import type { Alternative } from "./report.js";
import { callOf, describeStep } from "./schedule.js";

export interface Told extends Alternative {
  readonly location: Location;
  /** What a call did that made its order matter. */
  readonly reason?: Note;
}

/** Null for the alternative that needs no weak memory, of which a report says nothing. */
export type Explanation = (alternative: number) => Told | null;

/** The sentence whole. */
export function phraseOf({ kind, subject, predicate }: Alternative, ordinal = "first"): string {
  return `${subject} ${predicate}${kind === "order" ? ` ${ordinal}` : ""}`;
}

/** Whether its subject stands for the code at its location. */
export function isOfCode({ kind }: Alternative): boolean {
  return kind === "order" || kind === "atomic";
}

const MOVES = { read: ["this read", "comes"], write: ["this store", "comes"], call: ["this call", "runs"] };

const WAYS: Readonly<Record<AtomicWay, string | null>> = {
  latest: null,
  spurious: "fails spuriously",
  "reads older": "reads an older store",
  "stores earlier": "is ordered before a store that was made earlier",
};

/** It must be asked for while the choice is being made, and can then be kept. */
export function explain(choice: Choice, dependence: Dependence | null): Explanation {
  switch (choice.kind) {
    case "order":
      return (alternative) => tellMove(choice.moves[alternative], dependence);
    case "schedule": {
      const told = choice.moves.map((move) => tellThreadMove(choice.threads, move));
      return (alternative) => told[alternative];
    }
    case "atomic":
      return (alternative) => {
        const predicate = WAYS[choice.ways[alternative]];
        return predicate === null ? null : { kind: "atomic", subject: "this", predicate, location: choice.location };
      };
    case "adjacency":
      return (alternative) => ({
        kind: "adjacency",
        subject: choice.blocks.map(describeBlock).join(" and "),
        predicate: `are ${alternative ? "" : "not "}adjacent in memory`,
        location: choice.location,
      });
    case "literals":
      return (alternative) => ({
        kind: "literals",
        subject: "literals with the same contents",
        predicate: alternative ? "are one object" : "are distinct objects",
        location: choice.location,
      });
    case "library":
      return (alternative) => ({
        kind: "library",
        subject: `\`${choice.name}\``,
        predicate: choice.meaning(alternative),
        location: choice.location,
      });
  }
}

function tellMove({ kind, operation }: Move, dependence: Dependence | null): Told {
  const { effect, location } = operation;
  const [subject, predicate] =
    kind === "begin" ? ["this initializer", "runs"] : effect ? MOVES[effect.kind] : ["this", "comes"];
  const reason = dependence?.reasonFor(operation);
  const isRead = kind !== "begin" && effect?.kind === "read";
  return { kind: "order", subject, predicate, isRead, location, ...(reason && { reason: tellReason(reason) }) };
}

function tellReason({ subject, ends, location }: Reason): Note {
  if (subject === NOWHERE) return { message: "and frees a block whose address was taken as a number here", location };
  if (typeof subject !== "string")
    return { message: `and ${ends ? "frees" : "stores to"} ${describeBlock(subject)} here`, location };
  const isOutput = subject === OUTPUTS[1] || subject === OUTPUTS[2];
  return { message: `and ${isOutput ? `writes to ${subject}` : "changes the library's state"} here`, location };
}

function tellThreadMove(threads: readonly Thread[], { kind, thread, index, cycle }: ThreadMove): Told {
  const { pending, frame, buffer } = threads[thread];
  const { location } = frame;
  if (cycle) return { kind: "schedule", subject: "a cycle of waiting threads", predicate: "has formed", location };
  if (kind === "deadlock") return { kind: "schedule", subject: "no thread", predicate: "wakes", location };
  if (kind === "flush")
    return {
      kind: "schedule",
      subject: `thread ${thread}'s store`,
      predicate: "reaches memory",
      location: buffer[index].event?.location ?? location,
    };
  const moving = { kind: "schedule", subject: `thread ${thread}`, thread, location } as const;
  if (!pending || pending.kind === "pause" || frame.caller === null) return { ...moving, predicate: "goes on" };
  return { ...moving, predicate: describeStep(pending, kind), call: callOf(pending) ?? undefined };
}
