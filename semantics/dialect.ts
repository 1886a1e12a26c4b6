/** Which C a program is written in. */
export interface Dialect {
  /** The year of the standard, so that `year >= 1999` reads as "from C99 on". */
  readonly year: 1989 | 1999 | 2011 | 2017 | 2023;
  /** A `-std=gnu*` form: `asm` and `typeof` are keywords, and trigraphs are off. */
  readonly gnu: boolean;
  /** `-pedantic-errors`. */
  readonly pedantic: boolean;
}

export const DEFAULT_DIALECT: Dialect = { year: 2017, gnu: true, pedantic: false };
