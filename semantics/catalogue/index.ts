/** Every kind of undefined behaviour, once. Rules raise facts; the prose lives here. */
import type { Location, Note } from "../../memory-model/location.js";
import { ARITHMETIC } from "./arithmetic.js";
import { CALLS } from "./calls.js";
import { DECLARATIONS } from "./declarations.js";
import type { Kind } from "./kind.js";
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
type FactsOf<Id extends UndefinedId> = (typeof CATALOGUE)[Id] extends Kind<infer Facts> ? Facts : never;

/** Thrown by a rule. Whoever catches it knows the place and the call stack. */
export class UndefinedBehaviour {
  constructor(
    readonly id: UndefinedId,
    readonly clause: string,
    readonly message: string,
    readonly notes: readonly Note[],
  ) {}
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

export interface Allowances {
  /** Whether `--allow` covers `id`. Ask only when it has been met, because a yes is recorded as a use. */
  allows(id: UndefinedId): boolean;
}
