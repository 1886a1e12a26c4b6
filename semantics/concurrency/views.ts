/** 5.1.2.4: what happens before a point of an execution. A release hands its view on, and an acquire joins it to its own. */

/** Numbers by index, where a missing one is 0. They only ever grow, by `join` and `raise`. */
export type Vector = readonly number[];

export const ZEROS: Vector = [];

export function join(a: Vector, b: Vector): Vector {
  if (a === b || b.length === 0) return a;
  if (a.length === 0) return b;
  let joined: number[] | null = null;
  for (let index = 0; index < b.length; index++) {
    if (b[index] <= (a[index] ?? 0)) continue;
    joined ??= padded(a, b.length);
    joined[index] = b[index];
  }
  return joined ?? a;
}

export function raise(vector: Vector, index: number, value: number): Vector {
  if ((vector[index] ?? 0) >= value) return vector;
  const raised = padded(vector, index + 1);
  raised[index] = value;
  return raised;
}

function padded(vector: Vector, length: number): number[] {
  const copy = vector.slice();
  while (copy.length < length) copy.push(0);
  return copy;
}

/** The `seq_cst` events that happen before, in the forms that models/seq-cst.ts needs. Each is a `Reach` of that file. */
export interface SeqCstPast {
  readonly fences: Vector;
  readonly elsewhere: Vector;
  readonly any: Vector;
  readonly byLocation: readonly (Vector | undefined)[];
  /** By location: the time of the latest store that happens before. */
  readonly written: Vector;
}

export const NO_PAST: SeqCstPast = { fences: ZEROS, elsewhere: ZEROS, any: ZEROS, byLocation: [], written: ZEROS };

export class View {
  static readonly EMPTY = new View(ZEROS, ZEROS, NO_PAST);

  constructor(
    /** By thread: the epoch of its latest access that happens before. */
    readonly clock: Vector,
    /** Under `c11`, by location: the time of the latest store that is known, so that no earlier one can be read. */
    readonly seen: Vector,
    readonly past: SeqCstPast,
  ) {}

  join(other: View): View {
    if (other === this || other === View.EMPTY) return this;
    if (this === View.EMPTY) return other;
    return new View(join(this.clock, other.clock), join(this.seen, other.seen), joinPasts(this.past, other.past));
  }

  seeing(location: number, time: number): View {
    const seen = raise(this.seen, location, time);
    return seen === this.seen ? this : new View(this.clock, seen, this.past);
  }

  withPast(changes: Partial<SeqCstPast>): View {
    return new View(this.clock, this.seen, { ...this.past, ...changes });
  }
}

function joinPasts(a: SeqCstPast, b: SeqCstPast): SeqCstPast {
  if (a === b || b === NO_PAST) return a;
  if (a === NO_PAST) return b;
  const length = Math.max(a.byLocation.length, b.byLocation.length);
  return {
    fences: join(a.fences, b.fences),
    elsewhere: join(a.elsewhere, b.elsewhere),
    any: join(a.any, b.any),
    byLocation: Array.from({ length }, (_, at) => join(a.byLocation[at] ?? ZEROS, b.byLocation[at] ?? ZEROS)),
    written: join(a.written, b.written),
  };
}
