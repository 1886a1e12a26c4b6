/** All that decides what a program in the playground does. */

export const STANDARDS = ["gnu17", "c89", "c99", "c11", "c17", "c23", "gnu89", "gnu99", "gnu11", "gnu23"] as const;
export const TARGETS = ["x86_64", "aarch64", "i386", "win64", "powerpc", "avr"] as const;
export const MODELS = ["c11", "sc", "tso", "pso"] as const;

/** The name that the editor's text has in locations. */
export const FILE = "prog.c";

export interface Program {
  readonly source: string;
  readonly standard: (typeof STANDARDS)[number];
  readonly target: (typeof TARGETS)[number];
  readonly model: (typeof MODELS)[number];
  readonly stdin: string;
  readonly mallocMayFail: boolean;
  readonly keepGoing: boolean;
  /** As `--allow` takes them. */
  readonly allow: readonly string[];
}

/** Takes what is usable from any object, such as one from a link, and the defaults for the rest. */
export function programFrom(given: { readonly [Key in keyof Program]?: unknown }): Program {
  const text = (value: unknown): string => (typeof value === "string" ? value.replace(/\r\n?/g, "\n") : "");
  const oneOf = <Name>(names: readonly Name[], value: unknown): Name =>
    names.find((name) => name === value) ?? names[0];
  return {
    source: text(given.source),
    standard: oneOf(STANDARDS, given.standard),
    target: oneOf(TARGETS, given.target),
    model: oneOf(MODELS, given.model),
    stdin: text(given.stdin),
    mallocMayFail: given.mallocMayFail === true,
    keepGoing: given.keepGoing === true,
    allow: Array.isArray(given.allow) ? given.allow.map(text).filter((name) => name !== "") : [],
  };
}
