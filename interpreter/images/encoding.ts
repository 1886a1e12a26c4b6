/**
 * How a graph of data is written as bytes: a header in JSON, the length of each object, and then the objects. An object is
 * the number of its shape followed by its values. Every number is written 7 bits to a byte.
 */

/** What the graph may hold besides plain data. The writer and the reader must be given the same. */
export interface Vocabulary {
  /** Objects that are known by their identity, and are not written. */
  readonly constants: readonly object[];
  /** The prototypes of the classes whose instances are all in their own fields. */
  readonly prototypes: readonly object[];
}

export interface Header {
  readonly strings: readonly string[];
  /** The index of a prototype and the names of the fields. Their numbers start at `FIRST_SHAPE`. */
  readonly shapes: readonly (readonly [prototype: number, ...fields: string[]])[];
  readonly objects: number;
}

export const NO_PROTOTYPE = -1;

/** The shapes that are followed by a count. */
export const ARRAY = 0;
export const MAP = 1;
export const BYTES = 2;
export const FIRST_SHAPE = 3;

/** A value is one number, with its sort in the low bits. */
export const SORT_BITS = 3;
export const SORTS = 1 << SORT_BITS;
/** The distance to another object, with its sign in the lowest bit. */
export const OBJECT = 0;
/** The same for one that is read only when it is first asked for. */
export const DEFERRED = 1;
export const STRING = 2;
export const NATURAL = 3;
/** The index of a string that spells it. */
export const OTHER_NUMBER = 4;
export const BIGINT = 5;
export const CONSTANT = 6;

/** What comes before the constants of the vocabulary. */
export const ATOMS: readonly unknown[] = [undefined, null, false, true, -0];

/** Every number that is written is less than this. */
export const BOUND = 2 ** 30;
