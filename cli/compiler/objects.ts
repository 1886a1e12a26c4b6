/**
 * Object files and executables. Each holds its translation units whole: the source, the headers that it read and its
 * flags. So it means the same after the sources change or move, and a report can still show their lines.
 */
import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import {
  type ExecutionOptions,
  type Source,
  type TranslationOptions,
  type UnitOptions,
  UsageError,
} from "../../interpreter/index.js";
import { currentFolder } from "../host/paths.js";
import { followedBy } from "../options/meaning.js";
import { givenIn, seenFromHere } from "./folders.js";
import { attachImages, type Imaged, imageLine, shelfOf } from "./images.js";
import { EXECUTABLE_MARK, isCompiled, OBJECT_MARK } from "./marks.js";
import { type Shared, sharedBy } from "./whole-program.js";

/** Version 1 lacks only fields that may be absent, so it is read too. */
const VERSION = 2;
const PAYLOAD = "\n# units ";

export interface Unit extends Shared, Imaged {
  readonly name: string;
  /** Where it was compiled, and so where its paths start. */
  readonly folder?: string;
  /** In base64, as the headers are. */
  readonly content: string;
  readonly headers: readonly (readonly [path: string, content: string])[];
  /** Where the source and the headers were, which the globs of allowances go by. */
  readonly realPaths?: readonly (readonly [path: string, real: string | null])[];
  readonly options: Omit<UnitOptions, "readFile" | "realPath">;
  readonly defines: readonly string[];
  readonly needs: readonly string[];
  readonly variables?: readonly string[];
  readonly binding?: Source["binding"];
  readonly strings: readonly string[];
}

/** The strings stand in the clear, because build tools search binaries for the answers to their probes. */
function body(units: readonly Unit[]): string {
  const strings = units.flatMap((unit) => unit.strings).map((text) => `# ${text}\n`);
  return `${PAYLOAD}${gzipSync(JSON.stringify(units)).toString("base64")}${imageLine(units)}\n${strings.join("")}`;
}

export function objectFile(units: readonly Unit[]): string {
  return `${OBJECT_MARK}${VERSION}${body(units)}`;
}

/** A shell script that hands itself to cexplore, with `flags` for what holds of the program as a whole. */
export function executableFile(units: readonly Unit[], flags: readonly string[]): string {
  const words = [process.execPath, join(__dirname, "cexplore.js"), "run", ...flags];
  const command = words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  return `${EXECUTABLE_MARK}${VERSION}\nset -f\nexec ${command} $CEXPLORE_FLAGS "$0" -- "$@"${body(units)}`;
}

export function unitsIn(content: string | Uint8Array, path: string): Unit[] {
  if (!isCompiled(content))
    throw new UsageError(
      `\`${path}\` was not made by cexplore-cc, and machine code cannot be run; build it again from its source`,
    );
  const text = Buffer.from(content).toString("latin1");
  const version = Number(/\d+/.exec(text)?.[0]);
  if (!(version >= 1 && version <= VERSION))
    throw new UsageError(
      `\`${path}\` has format version ${version}, but this cexplore reads versions up to ${VERSION}; build it again`,
    );
  try {
    const start = text.indexOf(PAYLOAD) + PAYLOAD.length;
    const end = text.indexOf("\n", start);
    const units: Unit[] = JSON.parse(gunzipSync(Buffer.from(text.slice(start, end), "base64")).toString());
    attachImages(units, text, end);
    return units;
  } catch {
    throw new UsageError(`\`${path}\` is damaged; build it again`);
  }
}

function sourceOf(unit: Unit, given: UnitOptions): Source {
  const { name, folder, headers, options, binding } = unit;
  const content = Buffer.from(unit.content, "base64");
  const files = new Map(headers.map(([path, text]) => [path, Buffer.from(text, "base64")]));
  const readAsCompiled = (path: string): Uint8Array | null => files.get(path) ?? null;
  const places = new Map(unit.realPaths);
  const realPath = (path: string): string | null => places.get(path) ?? (isAbsolute(path) ? path : null);
  const here = currentFolder();
  if (!folder || !here || folder === here || !existsSync(resolve(folder, name)))
    return { name, content, options: { ...followedBy(options, given), readFile: readAsCompiled, realPath }, binding };
  // Builds compile in many folders, and a report names each file from this one.
  const spellings = new Map([...files.keys(), name].map((path) => [resolve(folder, path), path]));
  const nameInMacros = (path: string): string => spellings.get(resolve(path)) ?? path;
  const readFile = (path: string): Uint8Array | null =>
    spellings.has(resolve(path)) ? (readAsCompiled(nameInMacros(path)) ?? content) : null;
  const own = givenIn(folder, options, (path) => readFile(path) !== null);
  return {
    name: seenFromHere(folder, name),
    content,
    options: { ...followedBy(own, given), readFile, nameInMacros, realPath: (path) => realPath(nameInMacros(path)) },
    binding,
  };
}

/** `program`, with each of `parts` as a source. The target and the allowances are the whole program's. */
export function programFrom<Program extends TranslationOptions>(
  program: Program,
  parts: readonly (Unit | Source)[],
  renewsImages: boolean = false,
): Program {
  const units = parts.filter((part) => "headers" in part);
  return {
    ...program,
    ...sharedBy(units, program),
    sources: parts.map((part) =>
      "headers" in part ? { ...sourceOf(part, program), shelf: shelfOf(part, renewsImages) } : part,
    ),
    standard: program.standard ?? units[0]?.options.standard,
  };
}

/** Puts their units in place of the objects and executables among the sources. */
export function withObjects(program: ExecutionOptions): ExecutionOptions {
  const parts = program.sources.flatMap((source): (Unit | Source)[] =>
    isCompiled(source.content) ? unitsIn(source.content, source.name) : [source],
  );
  // Two files may each hold a library that both need.
  const seen = new Set<string>();
  const isNew = (part: Unit | Source): boolean =>
    !part.binding?.library || seen.size < seen.add(JSON.stringify(part)).size;
  return programFrom(program, parts.filter(isNew));
}
