/** All that decides what a program in the playground does. */

export const STANDARDS = ["gnu17", "c89", "c99", "c11", "c17", "c23", "gnu89", "gnu99", "gnu11", "gnu23"] as const;
export const TARGETS = ["x86_64", "aarch64", "i386", "win64", "powerpc", "avr"] as const;
export const MODELS = ["c11", "sc", "tso", "pso"] as const;

/** The name of the first file, unless it is given another. */
export const FILE = "prog.c";

export interface ProgramFile {
  readonly name: string;
  readonly content: string;
}

export interface Program {
  /** The first file. */
  readonly name: string;
  readonly source: string;
  /** The others. One whose name ends in `.c` is compiled, and any can be included or opened. */
  readonly files: readonly ProgramFile[];
  /** As they would be typed in a shell. */
  readonly arguments: string;
  readonly standard: (typeof STANDARDS)[number];
  readonly target: (typeof TARGETS)[number];
  readonly model: (typeof MODELS)[number];
  readonly stdin: string;
  readonly mallocMayFail: boolean;
  readonly keepGoing: boolean;
  /** As `--allow` takes them. */
  readonly allow: readonly string[];
}

/** There are no folders. */
export function isFileName(name: unknown): name is string {
  return typeof name === "string" && /^(?!\.+$)[^/\\<>"\p{C}]{1,80}$/u.test(name);
}

export function filesOf({ name, source, files }: Program): ProgramFile[] {
  return [{ name, content: source }, ...files];
}

/** The file that a path leads to, whatever folders it names. */
export function nameIn(path: string): string {
  return path.replace(/^.*[/\\]/s, "");
}

/** Takes what is usable from any object, such as one from a link, and the defaults for the rest. */
export function programFrom(given: { readonly [Key in keyof Program]?: unknown }): Program {
  const text = (value: unknown): string => (typeof value === "string" ? value.replace(/\r\n?/g, "\n") : "");
  const oneOf = <Name>(names: readonly Name[], value: unknown): Name =>
    names.find((name) => name === value) ?? names[0];
  const name = isFileName(given.name) ? given.name : FILE;
  const others = new Map<unknown, unknown>(
    Array.isArray(given.files) ? given.files.map((file) => [file?.name, file?.content]) : [],
  );
  return {
    name,
    source: text(given.source),
    files: [...others].flatMap(([other, content]) =>
      isFileName(other) && other !== name ? [{ name: other, content: text(content) }] : [],
    ),
    arguments: text(given.arguments),
    standard: oneOf(STANDARDS, given.standard),
    target: oneOf(TARGETS, given.target),
    model: oneOf(MODELS, given.model),
    stdin: text(given.stdin),
    mallocMayFail: given.mallocMayFail === true,
    keepGoing: given.keepGoing === true,
    allow: Array.isArray(given.allow) ? given.allow.map(text).filter((name) => name !== "") : [],
  };
}
