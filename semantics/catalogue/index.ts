/** Every kind of undefined behaviour, once. Rules raise facts; the prose lives here. */

import type { Location, Note } from "../../memory-model/location.js";
import type { Allowance } from "./allowances.js";
import { ARITHMETIC } from "./arithmetic.js";
import { CALLS } from "./calls.js";
import { DECLARATIONS } from "./declarations.js";
import type { Kind, Risk } from "./kind.js";
import { LIBRARY } from "./library.js";
import { MEMORY } from "./memory.js";
import { POINTERS } from "./pointers.js";
import { PREPROCESSING } from "./preprocessing.js";
import { RACES } from "./races.js";
import { STREAMS } from "./streams.js";
import { THREADS } from "./threads.js";

export const CATALOGUE = {
  ...ARITHMETIC,
  ...CALLS,
  ...DECLARATIONS,
  ...LIBRARY,
  ...MEMORY,
  ...POINTERS,
  ...PREPROCESSING,
  ...RACES,
  ...STREAMS,
  ...THREADS,
};

export type UndefinedId = keyof typeof CATALOGUE;
export type FactsOf<Id extends UndefinedId> = (typeof CATALOGUE)[Id] extends Kind<infer Facts> ? Facts : never;

/** Thrown by a rule. Whoever catches it knows the place and the call stack. */
export class UndefinedBehaviour {
  /** Null when hardware gives it no meaning either, so that no execution can go on from it. */
  leeway: Leeway | null = null;

  constructor(
    readonly id: UndefinedId,
    readonly clause: string,
    readonly message: string,
    readonly notes: readonly Note[],
  ) {}

  get risk(): Risk {
    const { risk = "high", whenAllowed } = CATALOGUE[this.id] as Kind<never>;
    return this.leeway?.risk ?? (whenAllowed ? "high" : risk);
  }
}

export interface Particulars {
  /** The paragraph broken here, where a kind gathers several, as with the preconditions of library functions. */
  readonly clause?: string;
}

export function undefinedBehaviour<Id extends UndefinedId>(
  id: Id,
  facts: FactsOf<Id>,
  { clause }: Particulars = {},
): UndefinedBehaviour {
  const kind = CATALOGUE[id] as Kind<FactsOf<Id>>;
  return new UndefinedBehaviour(
    id,
    clause ?? kind.clauseFor?.(facts) ?? kind.clause,
    kind.message(facts),
    kind.notes?.(facts) ?? [],
  );
}

/** A fault that an execution met some way after it had first used the dangling pointer, at `location`. */
export function afterDanglingUse(
  { id, clause, message, notes }: UndefinedBehaviour,
  location: Location,
): UndefinedBehaviour {
  return new UndefinedBehaviour(id, clause, message, [
    ...notes,
    { message: "a dangling pointer is first used here", location },
  ]);
}

/** How a fault can be passed. */
export interface Leeway {
  readonly risk: Risk;
  /** The narrowest name for `--allow` that lifts it; null if only `--keep-going` passes it. */
  readonly allowance: Allowance | null;
}

/** An undefined behaviour that has a usual meaning on hardware. It is put into words only if it is reported. */
export interface Fault extends Leeway {
  readonly id: UndefinedId;
  /** A wider allowance that lifts it, besides that of its id. */
  readonly also: Allowance | null;
  describe(): UndefinedBehaviour;
}

export interface Allowances {
  /** Throws the fault's behaviour, unless the execution is to go on with its meaning on hardware. */
  meet(fault: Fault): void;
}

/** Where one form of a kind differs from its usual one. */
export type Variant = Particulars & Partial<Pick<Fault, "risk" | "allowance" | "also">>;

export function faultOf<Id extends UndefinedId>(id: Id, facts: FactsOf<Id>, form: Variant = {}): Fault {
  const { allowance = id, also = null, risk = (CATALOGUE[id] as Kind<never>).risk ?? "high" } = form;
  return { id, allowance, also, risk, describe: () => undefinedBehaviour(id, facts, form) };
}

/** The undefined case of a rule, where hardware has a usual meaning for it. The rule goes on with that if this returns. */
export function tolerate<Id extends UndefinedId>(
  context: Allowances,
  id: Id,
  facts: FactsOf<Id>,
  form?: Variant,
): void {
  context.meet(faultOf(id, facts, form));
}

export function behaviourOf(fault: Fault): UndefinedBehaviour {
  const behaviour = fault.describe();
  behaviour.leeway = { risk: fault.risk, allowance: fault.allowance };
  return behaviour;
}

/** For a context that allows nothing. */
export function refuse(fault: Fault): never {
  throw behaviourOf(fault);
}
