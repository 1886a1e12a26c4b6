/** `-fshort-enums`, `-fcommon`, `-fgnu89-inline` and `-ffreestanding`. */
export const VARIANTS = ["shortEnums", "commonDefinitions", "gnuInline", "freestanding"] as const;

export type Variant = (typeof VARIANTS)[number];

/** Which C a program is written in. */
export interface Dialect {
  /** The year of the standard, so that `year >= 1999` reads as "from C99 on". */
  readonly year: 1989 | 1999 | 2011 | 2017 | 2023;
  /** A `-std=gnu*` form: `asm` and `typeof` are keywords, and trigraphs are off. */
  readonly gnu: boolean;
  /** `-pedantic-errors`. */
  readonly pedantic: boolean;
  /** The departures that `-f` flags ask for. Absent when there are none. */
  readonly variants?: readonly Variant[];
  /** The feature-test macros that some unit of the program defines; known once all are preprocessed. */
  readonly featureMacros?: ReadonlySet<string>;
}

export const DEFAULT_DIALECT: Dialect = { year: 2017, gnu: true, pedantic: false };

const YEARS: Readonly<Record<string, Dialect["year"]>> = {
  "89": 1989,
  "90": 1989,
  "99": 1999,
  "9x": 1999,
  "11": 2011,
  "1x": 2011,
  "17": 2017,
  "18": 2017,
  "23": 2023,
  "2x": 2023,
};

/** The dialect that `-std=` names in GCC, or null when it names none. */
export function dialectNamed(standard: string, pedantic: boolean): Dialect | null {
  const short = standard
    .replace(/^iso9899:(?:19(90|99|9x)|20(11|17|18|23))$/, "c$1$2")
    .replace(/^iso9899:199409$/, "c90")
    .replace(/^iso9899:2024$/, "c23");
  const [, family, version] = /^(c|gnu)(\d[\dx])$/.exec(short) ?? [];
  const year = YEARS[version];
  return year ? { year, gnu: family === "gnu", pedantic } : null;
}

/** Whether `inline` has the meaning that GNU C89 gave it. */
export function hasGnuInline({ year, variants }: Dialect): boolean {
  return year < 1999 || variants?.includes("gnuInline") === true;
}
