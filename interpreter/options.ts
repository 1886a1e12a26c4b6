/** What a caller of the public API can ask for. */
import type { Target } from "../memory-model/target.js";
import type { Binding } from "../semantics/static/linking/modules.js";
import type { Shelf } from "./images/shelf.js";
import type { Failure } from "./report/report.js";
import type { Supervisor } from "./search/halting.js";
import type { Shard } from "./shards.js";

export interface Source {
  /** As it should appear in reports; includes are looked up beside it. */
  readonly name: string;
  readonly content: string | Uint8Array;
  /** For a unit that is compiled with flags of its own: these stand in for the program's. */
  readonly options?: UnitOptions;
  /** For a unit of a shared library, or one that hides names from those. */
  readonly binding?: Binding;
  /** Set by `check` and `cexplore-cc`, for a unit that they would translate again and again. A caller's is ignored. */
  readonly shelf?: Shelf;
}

/** What may differ between the units of one program. */
export interface UnitOptions {
  /** Gives the content of a file that is included, or null when there is none. */
  readonly readFile?: (path: string) => string | Uint8Array | null;
  /** What `__FILE__` is in a file, where that is not its name in reports. */
  readonly nameInMacros?: (path: string) => string;
  /** Gives the absolute path of a file or a folder with its links followed, or null when that is not known. */
  readonly realPath?: (path: string) => string | null;
  /** `-I`. */
  readonly includePaths?: readonly string[];
  /** `-iquote`, `-isystem` and `-idirafter`. */
  readonly quotePaths?: readonly string[];
  readonly systemPaths?: readonly string[];
  readonly fallbackPaths?: readonly string[];
  /** `-D` and `-U` in order: `{ define: "N=3" }`, `{ undefine: "N" }`. */
  readonly macros?: readonly ({ readonly define: string } | { readonly undefine: string })[];
  /** `-imacros`. */
  readonly macroFiles?: readonly string[];
  /** `-include`. */
  readonly includes?: readonly string[];
  /** `-std=`; "gnu17" by default. */
  readonly standard?: string;
  /** `-fshort-enums`, `-fcommon`, `-fgnu89-inline` and `-ffreestanding`. */
  readonly shortEnums?: boolean;
  readonly commonDefinitions?: boolean;
  readonly gnuInline?: boolean;
  readonly freestanding?: boolean;
  /** `-pthread`, which defines `_REENTRANT`. */
  readonly pthread?: boolean;
  /** `-Wall`. */
  readonly warnsOfSlips?: boolean;
}

/** An allowance whose glob was written in some other folder than the current one. */
export interface AllowanceInFolder {
  readonly text: string;
  readonly folder: string;
  /** Whether the glob must match from that folder on, as one of `.cexplorerc` must. */
  readonly anchored?: boolean;
}

export type GivenAllowance = string | AllowanceInFolder;

export interface TranslationOptions extends UnitOptions {
  /** The translation units of one program. */
  readonly sources: readonly Source[];
  /** The absolute path at which relative ones start. With `folders`, it is the program's current folder. */
  readonly currentFolder?: string;
  readonly pedanticErrors?: boolean;
  /** What is doubtful in how the program was put together. The report's diagnostics begin with these. */
  readonly warnings?: readonly string[];
  /** `-funsigned-char`, or `-fsigned-char` when it is false. By default the target decides. */
  readonly unsignedChar?: boolean;
  /** The name of a built-in target, or the content of a target file. */
  readonly target?: string | Partial<Target>;
  /** The undefined behaviours that take their usual meaning on hardware, each as `NAME` or `NAME@GLOB:FUNCTION`. */
  readonly allow?: readonly GivenAllowance[];
  /** Any other that has such a meaning is listed, and the execution goes on. */
  readonly keepGoing?: boolean;
}

export interface Budgets {
  readonly maxSteps?: number;
  readonly maxStates?: number;
  /** In bytes. */
  readonly maxMemory?: number;
  /** In seconds. */
  readonly timeout?: number;
}

export interface Progress {
  readonly states: number;
  readonly steps: number;
  readonly outcomes: number;
  readonly milliseconds: number;
}

/** A symbolic link has its `target`, and leads only to what the program has been given. */
export type FolderEntry =
  | { readonly name: string; readonly kind: "file" | "folder" }
  | { readonly name: string; readonly kind: "link"; readonly target: string };

export interface ExecutionOptions extends TranslationOptions, Budgets {
  /** `argv` from 1 on. */
  readonly arguments?: readonly string[];
  readonly environment?: Readonly<Record<string, string>>;
  /** The files that the program can open, by name. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Folders that it can open with all that they hold. They are listed by `readFolder`, and read by `readFile`. */
  readonly folders?: readonly string[];
  /** Gives null when there is no such folder. It also serves to warn of a file that exists and was not given. */
  readonly readFolder?: (path: string) => readonly FolderEntry[] | null;
  /**
   * All of standard input, or a function that is asked for more when the program needs it and gives null at the end. If it
   * gives no bytes it is asked again, as long as there is time.
   */
  readonly stdin?: string | Uint8Array | (() => Uint8Array | null);
  readonly mallocMayFail?: boolean;
  readonly strictUnions?: boolean;
  /** A nonzero exit, or an execution that never ends, makes the verdict `failed`. */
  readonly expectSuccess?: boolean;
  /** The memory model for threads; "c11" by default. */
  readonly model?: "c11" | "sc" | "tso" | "pso";
  /** The names of the properties to check, each from a `#pragma cexplore ltl`. A witness needs them to replay. */
  readonly ltl?: readonly string[];
  /** "reference" takes no shortcut, and "fast" takes all but those that it is to go `without`. */
  readonly engine?: "fast" | "reference";
  readonly without?: readonly string[];
  /** Stops the search, which then reports what it had found. */
  readonly signal?: AbortSignal;
  /** Called several times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Called for each undefined behaviour, abort and deadlock as soon as it is found. */
  readonly onFailure?: (failure: Failure) => void;
  /** Lets the time limit and an interruption stop even translation. */
  readonly supervisor?: Supervisor;
  /** The bytes that the host has in use, so that a search can stop before they run out. */
  readonly hostMemory?: () => { readonly used: number; readonly available: number };
}

export interface ExploreOptions extends ExecutionOptions {
  /** Puts the state graph in the report, with at most this many states. */
  readonly graph?: number;
  /** Instead of searching, makes this many random executions, from `seed` on. The verdict is then never `defined`. */
  readonly sample?: number;
  readonly seed?: number;
  /** Makes only this part of the sample's executions. `mergeSamples` joins the reports. */
  readonly shard?: Shard;
}

/** At most one of `order`, `seed` and `witness`; the default is the left-to-right order. */
export interface RunOptions extends ExecutionOptions {
  readonly order?: "left" | "right";
  readonly seed?: number;
  readonly witness?: string;
  /** Receives the output as it is written. The outcome then holds none of it. */
  readonly onOutput?: (descriptor: 1 | 2, bytes: Uint8Array) => void;
  /** At the end, receives each file that the program wrote. Its path is absolute unless it is under the current folder. */
  readonly onFile?: (path: string, bytes: Uint8Array) => void;
}

/** Options that make no sense: an unknown target, standard or id, or a witness for another program. */
export class UsageError extends Error {}

/** A fault in cexplore itself. The message names the C location that it had reached. */
export class InternalError extends Error {}
