/** The files that a unit's preprocessing looked for. If each search finds the same text again, it gives the same tokens. */
import { Hasher } from "../../memory-model/hasher.js";
import { canonicalPath, Files, type Request, type SourceFile } from "../../semantics/syntax/preprocessor/files.js";
import type { PreprocessorSettings } from "../../semantics/syntax/preprocessor/index.js";
import type { UnitSource } from "../../semantics/translate.js";

/** A file, as far as the tokens depend on it, and the name that their locations have. */
interface Seen {
  readonly name: string;
  readonly inMacros: string;
  readonly digest: string;
}

interface Search extends Request {
  /** The index of the search that found the file that asked; or else `MAIN`, or null for the command line. */
  readonly from: number | null;
  readonly found: Seen | null;
}

export interface Searches {
  readonly main: Seen;
  readonly searches: readonly Search[];
}

const MAIN = -1;

type Content = SourceFile["content"];

function digestOf(content: Content): string {
  const hasher = new Hasher();
  if (typeof content === "string") hasher.text(content);
  else for (let index = 0; index < content.length; index++) hasher.word(content[index]);
  return [typeof content, content.length, hasher.a, hasher.b, hasher.c].join();
}

/** Follows the searches of one translation of a unit, or makes those of an earlier one. */
export class Searcher {
  /** They read each file once, since the caller hears of every read, and makes the program's hash of them. */
  readonly settings: PreprocessorSettings;
  private readonly main: SourceFile;
  private readonly digests = new Map<Content, string>();

  constructor({ name, content }: UnitSource, settings: PreprocessorSettings) {
    const read = new Map<string, Content | null>();
    const readFile = (path: string): Content | null => {
      if (!read.has(path)) read.set(path, settings.readFile(path));
      return read.get(path) ?? null;
    };
    this.settings = { ...settings, readFile };
    this.main = { name, content, bundled: false, directory: -1 };
  }

  private seen({ name, content, bundled }: SourceFile): Seen {
    if (bundled) return { name, inMacros: name, digest: name };
    const digest = this.digests.get(content) ?? digestOf(content);
    this.digests.set(content, digest);
    return { name, inMacros: this.settings.nameInMacros?.(name) ?? name, digest };
  }

  /** Settings for a translation, and the list that its searches go into. */
  follow(): { settings: PreprocessorSettings; searches: Searches } {
    const searches: Search[] = [];
    const indices = new Map<SourceFile, number>();
    const onSearch: PreprocessorSettings["onSearch"] = (request, from, found) => {
      if (found) indices.set(found, searches.length);
      searches.push({ ...request, from: from && (indices.get(from) ?? MAIN), found: found && this.seen(found) });
    };
    return { settings: { ...this.settings, onSearch }, searches: { main: this.seen(this.main), searches } };
  }

  /**
   * Makes the searches again, and gives the name that each file has now; or null if one finds something else. It stops
   * there, so it has read only what a translation would begin by reading.
   */
  repeat({ main, searches }: Searches): ReadonlyMap<string, string> | null {
    const files = new Files(this.settings);
    const named = [...(this.settings.macroFiles ?? []), ...this.settings.includes];
    // Which names are one file decides what `#pragma once` skips, and what a location may span.
    const [names, paths] = [new Pairing(), new Pairing()];
    const agrees = (then: Seen, now: Seen): boolean =>
      then.digest === now.digest &&
      then.inMacros === now.inMacros &&
      names.admits(then.name, now.name) &&
      paths.admits(canonicalPath(then.name), canonicalPath(now.name));
    if (!agrees(main, this.seen(this.main))) return null;
    const found: (SourceFile | null)[] = [];
    for (const { name, angled, next, from, found: then } of searches) {
      const asker = from === null ? null : from === MAIN ? this.main : found[from];
      const now = files.find(from === null ? (named.shift() as string) : name, angled, asker, next);
      if (then === null || now === null ? then !== now : !agrees(then, this.seen(now))) return null;
      found.push(now);
    }
    return names.partners;
  }
}

/** A one-to-one map, as it is built. */
class Pairing {
  readonly partners = new Map<string, string>();
  private readonly taken = new Set<string>();

  admits(left: string, right: string): boolean {
    const partner = this.partners.get(left);
    if (partner !== undefined || this.taken.has(right)) return partner === right;
    this.partners.set(left, right);
    this.taken.add(right);
    return true;
  }
}
