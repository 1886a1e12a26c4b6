/** How a use of what has no value is told. */

import type { Block } from "../../memory-model/block.js";
import type { Location, Note } from "../../memory-model/location.js";
import { isInUnion } from "../../memory-model/shape.js";
import type { CarriedByte } from "../../memory-model/values.js";
import { routeOf } from "../core/lvalues.js";
import type { Variable } from "../core/program.js";
import { quote } from "../core/spelling.js";
import type { Term } from "../core/traverse.js";
import { ForReports } from "../remark.js";
import type { Scene } from "./descriptions.js";
import { describeBytes, historyOf } from "./descriptions.js";
import type { UnsetCause } from "./unset-causes.js";
import { causeNotes, describeCause } from "./unset-causes.js";

/** What is read. `lostAt` is the `longjmp` that took its value, if one did. */
export type UnsetRead = { readonly cause?: UnsetCause } & (
  | {
      readonly kind: "bytes";
      readonly at: Scene;
      readonly block: Block;
      readonly offset: number;
      readonly size: number;
      readonly place: Term | null;
      readonly lostAt: Location | null;
      /** The read from which they were copied, if they were. */
      readonly source: UnsetSource | null;
    }
  | { readonly kind: "variable"; readonly variable: Variable; readonly lostAt: Location | null }
  | { readonly kind: "carried"; readonly byte: CarriedByte }
);

/** The first read of some unset bits. */
export class UnsetSource extends ForReports {
  constructor(
    readonly read: UnsetRead,
    readonly location: Location,
  ) {
    super();
  }
}

const DECISIONS = {
  branch: "this condition",
  switch: "this `switch`",
  address: "an address here",
  divisor: "this divisor",
  argument: "an argument of this call",
  result: "the result of this call",
  status: "the exit status",
  value: "a value that is needed here",
};

export type Decision = keyof typeof DECISIONS;

export type Indeterminate =
  | UnsetRead
  | { readonly kind: "decides"; readonly use: Decision; readonly source: UnsetSource }
  | { readonly kind: "transferred"; readonly actor: string };

function unsetBytes({ place, block, offset, size }: Extract<Indeterminate, { kind: "bytes" }>): string {
  const { shape } = block.origin;
  const found = describeBytes(block, offset, size);
  const spelled = place && quote(place, "");
  if (!spelled) return shape || size === block.size ? found : `byte ${offset} of ${found}`;
  // Bytes do not tell bit-fields, or the members of a union, apart as well as the lvalue does.
  const isMember = place.kind === "member" && (place.member.bitField !== null || routeOf(place).throughUnion);
  if (spelled === found || (isMember && routeOf(place).named)) return spelled;
  if (shape) return `${spelled} (${isMember ? "in" : "that is,"} ${found})`;
  return `${spelled} (${size === block.size ? "" : `at offset ${offset} of `}${found})`;
}

function subjectOf(facts: UnsetRead): string {
  const actor = facts.kind === "bytes" && facts.at.actor;
  return actor ? `\`${actor}\` uses ${nameOf(facts)}, which` : `${nameOf(facts)} is used, but`;
}

function unionAdvice({ block, offset }: { block: Block; offset: number }, place: Term | null): Note[] {
  const { shape, location } = block.origin;
  const inUnion = shape ? isInUnion(shape, offset) : place?.kind === "member" && routeOf(place).throughUnion;
  const message = "the initializer `{}` zeroes all of a union, where `{0}` sets only its first member";
  return inUnion && location ? [{ message, location }] : [];
}

function notesOn(facts: UnsetRead): Note[] {
  if (facts.kind === "carried") return [...unionAdvice(facts.byte.source, null), ...causeNotes(facts.cause)];
  const notes =
    facts.kind === "bytes"
      ? [...historyOf(facts.block, facts.at.memory), ...unionAdvice(facts, facts.place), ...causeNotes(facts.cause)]
      : [{ message: `\`${facts.variable.name}\` is declared here`, location: facts.variable.location }];
  const message = "it had changed since `setjmp`, so this `longjmp` left it indeterminate";
  return facts.lostAt ? [...notes, { message, location: facts.lostAt }] : notes;
}

function nameOf(read: UnsetRead): string {
  if (read.kind === "variable") return `\`${read.variable.name}\``;
  return read.kind === "bytes" ? unsetBytes(read) : describeBytes(read.byte.source.block, read.byte.source.offset, 1);
}

export function describeUnset(facts: Indeterminate): string {
  if (facts.kind === "decides")
    return `${DECISIONS[facts.use]} depends on bits of ${nameOf(facts.source.read)} that have no value${describeCause(facts.source.read.cause)}`;
  if (facts.kind === "transferred") return `\`${facts.actor}\` transfers bits that have no value`;
  const copied = facts.kind === "bytes" && facts.source ? `; it was copied from ${nameOf(facts.source.read)}` : "";
  const cause = facts.cause ?? (facts.kind === "bytes" ? facts.source?.read.cause : undefined);
  return `${subjectOf(facts)} has no value${copied}${describeCause(cause)}`;
}

export function unsetNotes(facts: Indeterminate): Note[] {
  if (facts.kind === "transferred") return [];
  const source = "source" in facts ? facts.source : null;
  if (!source) return notesOn(facts as UnsetRead);
  return [...notesOn(source.read), { message: "the unset bits are read here", location: source.location }];
}
