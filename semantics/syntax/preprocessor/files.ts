import { undefinedBehaviour } from "../../catalogue/index.js";
import { InvalidProgram } from "../../diagnostics.js";
import { headerSource, isSystemHeader } from "../../library/index.js";
import { type PpToken, placeOf, spell } from "./pp-token.js";
import type { PreprocessorSettings, Unit } from "./unit.js";

export interface HeaderName {
  readonly name: string;
  readonly angled: boolean;
  readonly token: PpToken;
  /** How many tokens spell it. */
  readonly length: number;
}

export interface SourceFile {
  readonly name: string;
  readonly content: string | Uint8Array;
  readonly bundled: boolean;
  /** Its folder's index in the search path, or -1. `#include_next` searches on from there. */
  readonly directory: number;
  /** In a bundled header: see prototypes.ts. */
  readonly prototypesAt?: number;
}

/** What is asked for by `#include`, by `#include_next` if it is `next`, or by their kin. */
export interface Request {
  readonly name: string;
  readonly angled: boolean;
  readonly next: boolean;
}

/** 6.10.2p2-4: the header name that `tokens` begin with, if they do. */
export function headerNameIn(tokens: readonly PpToken[]): HeaderName | null {
  const [token] = tokens;
  if (!token) return null;
  if (/^(?:".*"|<.*>)$/s.test(token.text) && token.kind !== "punctuator") {
    return { name: token.text.slice(1, -1), angled: token.text[0] === "<", token, length: 1 };
  }
  const end = token.text === "<" ? tokens.findIndex(({ text }) => text === ">") : -1;
  return end < 0 ? null : { name: spell(tokens.slice(1, end)), angled: true, token, length: end + 1 };
}

/** 6.4.7p3, 6.10.2p5. */
export function checkHeaderName(unit: Unit, { name, angled, token }: HeaderName): void {
  if (name === "") throw new InvalidProgram("the name of the file is empty", placeOf(token), "6.4.7p1");
  const sequence = (angled ? /['\\"]|\/[/*]/ : /['\\]|\/[/*]/).exec(name)?.[0];
  if (sequence === undefined && !/^\d/.test(name)) return;
  const clause = sequence === undefined ? "6.10.2p5" : undefined;
  unit.undefinedByTheLetter(undefinedBehaviour("invalid-header-name", { name, sequence }, { clause }), placeOf(token));
}

export function within(directory: string, name: string): string {
  if (/^(?:[/\\]|[A-Za-z]:[/\\])/.test(name)) return name;
  const path = directory === "" || /[/\\]$/.test(directory) ? directory + name : `${directory}/${name}`;
  return path.replace(/^(?:\.\/+)+/, "");
}

export function directoryOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** One spelling for all the paths that differ only in `.`, `..` and separators. */
export function canonicalPath(path: string): string {
  const steps: string[] = [];
  for (const step of path.split(/[/\\]+/)) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== ".") steps.push(step);
  }
  return steps.join("/");
}

/** Where hosts keep their own C library's headers, for which the bundled ones stand. */
const LIBRARY_FOLDER =
  /^\/usr\/include(?:\/\w+-linux-\w+)?$|\.sdk\/usr\/include$|\/lib(?:64)?\/(?:gcc\/[^/]+|clang)\/[^/]+\/include(?:-fixed)?$/;

type Stop = { readonly kind: "quote" | "any" | "library"; readonly folder: string } | { readonly kind: "bundled" };

/** In GCC's order. As there, a folder is searched once, and one of the system's keeps its place whatever names it. */
export function searchPath(settings: PreprocessorSettings): Stop[] {
  const { quotePaths = [], includePaths, systemPaths = [], fallbackPaths = [] } = settings;
  const keyOf = (folder: string): string => canonicalPath(folder).replace(/(?<=.)\/$/, "");
  const taken = new Set<string>();
  const take = (kind: "any" | "library", folders: readonly string[]): Stop[] =>
    folders.filter((folder) => taken.size < taken.add(keyOf(folder)).size).map((folder) => ({ kind, folder }));
  const named = [...includePaths, ...systemPaths, ...fallbackPaths];
  const library = take(
    "library",
    named.filter((folder) => LIBRARY_FOLDER.test(keyOf(folder))),
  );
  const system = take("any", [...systemPaths, ...named.filter((folder) => keyOf(folder) === "/usr/local/include")]);
  const user = take("any", includePaths);
  const quote = quotePaths.map((folder): Stop => ({ kind: "quote", folder }));
  return [...quote, ...user, ...system, { kind: "bundled" }, ...library, ...take("any", fallbackPaths)];
}

export class Files {
  private readonly contents = new Map<string, string | Uint8Array | null>();
  private readonly path: readonly Stop[];

  constructor(private readonly settings: PreprocessorSettings) {
    this.path = searchPath(settings);
  }

  /** A bundled header sees only its own kind. */
  find(name: string, angled: boolean, from: SourceFile | null, next = false): SourceFile | null {
    if (from?.bundled) return bundledHeader(name);
    const found = this.search(name, angled, from, next);
    this.settings.onSearch?.({ name, angled, next }, from, found);
    return found;
  }

  /**
   * Looks beside the including file (for a quoted name), then along the search path. A Windows path is tried again
   * with slashes.
   */
  private search(name: string, angled: boolean, from: SourceFile | null, next: boolean): SourceFile | null {
    const beside = !next && (!angled || within("-", name) === name);
    let found = beside ? this.read(within(directoryOf(from?.name ?? ""), name), -1) : null;
    for (let index = next && from ? from.directory + 1 : 0; !found && index < this.path.length; index++) {
      const stop = this.path[index];
      if (stop.kind === "bundled") found = bundledHeader(name);
      // The host's own form of a header that we lack would need the rest of the host's library.
      else if (stop.kind === "quote" ? !angled : stop.kind === "any" || !isSystemHeader(name))
        found = this.read(within(stop.folder, name), index);
    }
    return found ?? (name.includes("\\") ? this.search(name.replaceAll("\\", "/"), angled, from, next) : null);
  }

  private read(name: string, directory: number): SourceFile | null {
    let content = this.contents.get(name);
    if (content === undefined) {
      content = this.settings.readFile(name);
      this.contents.set(name, content);
    }
    return content === null ? null : { name, content, bundled: false, directory };
  }
}

/** Most are asked for again and again, only to be found guarded. */
const headerSources = new Map<string, ReturnType<typeof headerSource>>();

export function bundledHeader(name: string): SourceFile | null {
  const source = headerSources.get(name) ?? headerSource(name);
  if (source !== null) headerSources.set(name, source);
  if (source === null) return null;
  return { name: `<${name}>`, content: source.text, bundled: true, directory: -1, prototypesAt: source.prototypesAt };
}

/** 7.1.2p2. */
export function isStandardHeader(name: string): boolean {
  return /^(?:assert|complex|w?ctype|errno|fenv|float|inttypes|iso646|limits|locale|(?:tg)?math|setjmp|signal|std(?:align|arg|atomic|bit|bool|ckdint|def|int|io|lib|noreturn)|string|threads|time|[uw]char)\.h$/.test(
    name,
  );
}
